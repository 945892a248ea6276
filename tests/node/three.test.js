// three.js plays the samples with its own loader and mixer. The bounds are read through flatc's bindings and used as
// docs/file-format.md says, with nothing from the runtime.
import assert from 'node:assert/strict';
import test from 'node:test';
import { ByteBuffer } from 'flatbuffers';
import { AnimationMixer, Box3, LoopOnce, Matrix4, Triangle, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

import { Asset } from './asset.js';
import { boundsmith, bytesOf, sample } from './cooker.js';

const SLACK = 1e-5; // three.js keeps its animated values as floats. The samples are about a metre in size.

const vec = (v) => new Vector3(v.x(), v.y(), v.z());
const list = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const half = (bits) => (bits === 0x7c00 ? Infinity : 2 ** ((bits >> 10) - 15) * (1 + (bits & 1023) / 1024));

// At least the largest singular value of the linear part.
function stretch(matrix) {
  const columns = list(3, (i) => new Vector3().setFromMatrixColumn(matrix, i));
  return Math.sqrt(Math.max(...columns.map((a) => columns.reduce((sum, b) => sum + Math.abs(a.dot(b)), 0))));
}

async function load(name) {
  const model = name.endsWith('.glb') ? sample(name) : `three-${name}.glb`;
  const emit = name.endsWith('.glb') ? [] : ['--emit-gltf', model];
  boundsmith('cook', sample(name), '-o', `three-${name}.bounds`, '--intervals', '0.25', ...emit);
  const asset = Asset.getRootAsAsset(new ByteBuffer(bytesOf(`three-${name}.bounds`)));
  assert.equal(asset.formatVersion(), 1);
  const gltf = await new GLTFLoader().parseAsync(bytesOf(model).buffer, '');
  const drawn = [];
  for (const instance of list(asset.instancesLength(), (i) => asset.instances(i))) {
    const mesh = asset.meshes(instance.mesh());
    const node = await gltf.parser.getDependency('node', instance.sourceNode());
    drawn.push({ instance, mesh, object: node.isMesh ? node : node.children[mesh.sourcePrimitive()] });
  }
  return { asset, gltf, drawn, mixer: new AnimationMixer(gltf.scene) };
}

function pose(object) {
  const { skeleton, geometry } = object;
  return {
    points: list(geometry.attributes.position.count, (v) =>
      object.getVertexPosition(v, new Vector3()).applyMatrix4(object.matrixWorld)),
    palette: skeleton?.bones.map((bone, j) => bone.matrixWorld.clone().multiply(skeleton.boneInverses[j]))
      ?? [object.matrixWorld],
  };
}

function verticesOf(mesh, m) {
  const range = mesh.meshletRanges(m);
  return list(range.vertexCount(), (i) => mesh.meshletVertices(range.firstVertex() + i));
}

function outsideBox(box, points, scale) {
  const scaled = new Box3().setFromCenterAndSize(box.getCenter(new Vector3()), box.getSize(new Vector3()).multiplyScalar(scale));
  return points.filter((point) => scaled.distanceToPoint(point) > SLACK).length;
}

// `scale` shrinks the bounds, to show that the test can fail.
function clipEscapes({ instance, mesh, object }, row, scale, escapes) {
  const { points, palette } = pose(object);
  escapes.box += outsideBox(new Box3(vec(instance.boxes(row).min()), vec(instance.boxes(row).max())), points, scale);
  for (let m = 0; m < mesh.meshletsLength(); ++m) {
    const [meshlet, range] = [mesh.meshlets(m), mesh.meshletRanges(m)];
    const bound = mesh.meshletBounds(row * mesh.meshletsLength() + m);
    const meshFromWorld = palette[meshlet.joint()].clone().invert();
    const local = verticesOf(mesh, m).map((v) => points[v].clone().applyMatrix4(meshFromWorld));
    const [center, radius] = [vec(meshlet.center()), meshlet.radius() * half(bound.radiusFactor()) * scale];
    escapes.sphere += local.filter((point) => point.distanceTo(center) > radius + SLACK).length;
    for (let t = 0; t < range.triangleCount() && bound.coneSine() < 65535; ++t) {
      const corners = mesh.meshletTriangles(range.firstTriangle() + t);
      const triangle = new Triangle(...[0, 8, 16].map((shift) => local[(corners >> shift) & 255]));
      if (triangle.getArea() < 1e-6 * meshlet.radius() ** 2) continue;
      const angle = triangle.getNormal(new Vector3()).angleTo(vec(meshlet.coneAxis()));
      if (angle > Math.asin(bound.coneSine() / 65535) * scale + 1e-4) ++escapes.cone;
    }
  }
}

function anyPoseEscapes({ mesh, object }, scale, escapes) {
  const { points, palette } = pose(object);
  const live = new Box3();
  for (const box of list(mesh.jointBoxesLength(), (i) => mesh.jointBoxes(i))) {
    const size = vec(box.halfSize()).multiplyScalar(2);
    live.union(new Box3().setFromCenterAndSize(vec(box.center()), size).applyMatrix4(palette[box.joint()]));
  }
  escapes.box += outsideBox(live, points, scale);
  for (let m = 0; m < mesh.meshletsLength(); ++m) {
    const meshlet = mesh.meshlets(m);
    const principal = palette[meshlet.joint()];
    let radius = stretch(principal) * meshlet.radius() * half(mesh.anyPoseBounds(m).radiusFactor());
    for (let i = mesh.influenceStarts(m); i < mesh.influenceStarts(m + 1); ++i) {
      const influence = mesh.influences(i);
      const other = palette[influence.joint()];
      const apart = vec(influence.center()).applyMatrix4(other).distanceTo(vec(influence.center()).applyMatrix4(principal));
      const difference = new Matrix4().fromArray(other.elements.map((value, k) => value - principal.elements[k]));
      radius += influence.maxWeight() * (apart + stretch(difference) * influence.radius());
    }
    const center = vec(meshlet.center()).applyMatrix4(principal);
    escapes.sphere += verticesOf(mesh, m).filter((v) => points[v].distanceTo(center) > radius * scale + SLACK).length;
  }
}

function play({ gltf, mixer }, clip) {
  const action = mixer.clipAction(gltf.animations[clip]).reset().setLoop(LoopOnce).play();
  action.clampWhenFinished = true;
  return action;
}

function playClips(model, steps, scale) {
  const escapes = { box: 0, sphere: 0, cone: 0 };
  for (let c = 0; c < model.asset.clipsLength(); ++c) {
    const clip = model.asset.clips(c);
    model.mixer.stopAllAction();
    const action = play(model, clip.sourceClip());
    for (let step = 0; step <= steps; ++step) {
      model.mixer.update(step === 0 ? 0 : clip.endTime() / steps);
      model.gltf.scene.updateMatrixWorld(true);
      const slice = Math.max(clip.sliceStartsArray().findLastIndex((start) => start <= action.time), 0);
      for (const row of [1 + c, clip.firstSliceRow() + slice]) {
        for (const item of model.drawn) clipEscapes(item, row, scale, escapes);
      }
    }
  }
  return escapes;
}

function playCrossFades(model, steps, scale) {
  const escapes = { box: 0, sphere: 0 };
  const count = model.gltf.animations.length;
  for (let from = 0; from < count; ++from) {
    model.mixer.stopAllAction();
    const action = play(model, from);
    if (count > 1) action.crossFadeTo(play(model, (from + 1) % count), 1);
    else action.fadeOut(1); // Into the rest pose.
    for (let step = 0; step < steps; ++step) {
      model.mixer.update(1 / steps);
      model.gltf.scene.updateMatrixWorld(true);
      for (const item of model.drawn) anyPoseEscapes(item, scale, escapes);
    }
  }
  return escapes;
}

for (const name of ['dragon.glb', 'pufferfish.glb', 'worm.dae']) {
  test(`${name} stays within its clip bounds`, async () => {
    const model = await load(name);
    assert.deepEqual(playClips(model, 37, 1), { box: 0, sphere: 0, cone: 0 });
    for (const count of Object.values(playClips(model, 7, 0.95))) assert.ok(count > 0);
  });

  test(`${name} stays within its any-pose bounds during cross-fades`, async () => {
    const model = await load(name);
    assert.deepEqual(playCrossFades(model, 23, 1), { box: 0, sphere: 0 });
    for (const count of Object.values(playCrossFades(model, 7, 0.6))) assert.ok(count > 0);
  });
}

test('greenhouse.glb stays within its bounds at rest', async () => {
  const { gltf, drawn } = await load('greenhouse.glb');
  gltf.scene.updateMatrixWorld(true);
  const [whole, shrunk] = [1, 0.95].map((scale) => {
    const escapes = { box: 0, sphere: 0, cone: 0 };
    for (const item of drawn) clipEscapes(item, 0, scale, escapes);
    return escapes.box + escapes.sphere + escapes.cone;
  });
  assert.equal(whole, 0);
  assert.ok(shrunk > 0);
});
