// The recipes of docs/web-engines.md, under each engine's own loader, blending and culling.
import assert from 'node:assert/strict';
import test from 'node:test';
import { Box3, Vector3 } from 'three';

import { babylon } from './babylon_engine.js';
import { boundsmith, bytesOf } from './cooker.js';
import { testRecipe } from './recipe_cases.js';
import { writeRig } from './rig.js';
import { three } from './three_engine.js';

testRecipe(three);
testRecipe(babylon);

// The traps that the page warns of are real, so the cases above do cover them.
async function posedRig(engine) {
  boundsmith('cook', writeRig('traps'), '-o', 'traps.bounds', '--emit-gltf', 'traps.glb', '--embed-boxes');
  const character = await engine.load(bytesOf('traps.glb'));
  character.pose([0.5, 0.5], 0.5);
  return character;
}

const toBox = ({ min, max }) => new Box3(new Vector3(...min), new Vector3(...max)).expandByScalar(1e-5);
const holds = (box, points) => points.every((point) => box.containsPoint(new Vector3(...point)));

test('three.js renames joints, splits primitives and keeps bounds in the space of the mesh', async () => {
  const { root, vertices } = await posedRig(three);
  assert.equal(root.getObjectByName('rig:Arm.L'), undefined);
  const body = root.getObjectByName('Body');
  assert.deepEqual(body.children.map((mesh) => mesh.userData.boundsmith), [undefined, undefined]);
  const box = toBox(body.userData.boundsmith.any_blend_box);
  const whole = three.useCookedBoxes(root);
  for (const mesh of body.children) {
    assert.ok(holds(box, vertices(mesh)));
    assert.ok(!holds(box.clone().applyMatrix4(mesh.matrixWorld), vertices(mesh)));
  }
  for (const mesh of root.getObjectsByProperty('isMesh', true)) assert.ok(holds(whole, vertices(mesh)));
});

test('Babylon.js mirrors the scene at its root', async () => {
  const { meshes, vertices } = await posedRig(babylon);
  const sword = meshes.find((mesh) => mesh.name === 'Sword');
  const box = toBox(sword.metadata.gltf.extras.boundsmith.any_blend_box);
  assert.ok(!holds(box, vertices(sword)));
  assert.ok(holds(box, vertices(sword).map(([x, y, z]) => [-x, y, z])));
});

// A harness that left an engine's mesh at rest would pass nearly every case.
test('both engines blend the rig to the same pose', async () => {
  const pointsOf = ({ meshes, vertices }) => meshes.flatMap((mesh) => vertices(mesh));
  const [ours, mirrored] = [pointsOf(await posedRig(three)), pointsOf(await posedRig(babylon))];
  assert.equal(mirrored.length, 9);
  for (const [x, y, z] of mirrored) assert.ok(ours.some((point) => Math.hypot(point[0] + x, point[1] - y, point[2] - z) < 1e-4));
});
