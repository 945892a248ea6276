// three.js without a renderer, behind the interface that recipe_cases.js and measure.js use.
import { AnimationMixer, Frustum, Matrix4, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { clone } from 'three/addons/utils/SkeletonUtils.js';

import { importRecipe } from './cooker.js';

const { useCookedBoxes } = await importRecipe('three-boxes.js');

// A cube that reaches `reach` from the point.
function frustumAround([x, y, z], reach) {
  const projection = new Matrix4().makeOrthographic(x - reach, x + reach, y + reach, y - reach, -z - reach, -z + reach);
  return new Frustum().setFromProjectionMatrix(projection);
}

async function load(bytes, { copy = false } = {}) {
  const withoutTextures = () => ({ name: 'without textures', loadTexture: async () => null });
  const gltf = await new GLTFLoader().register(withoutTextures).parseAsync(bytes.buffer, '');
  const root = copy ? clone(gltf.scene) : gltf.scene;
  const mixer = new AnimationMixer(root);
  const meshes = root.getObjectsByProperty('isMesh', true);
  const wide = frustumAround([0, 0, 0], 1000);
  return {
    root,
    meshes,
    clipCount: gltf.animations.length,
    place() {
      root.position.set(-3, 1, 7);
      root.rotation.set(0.2, 2, 0);
      root.scale.setScalar(1.5);
    },
    pose(weights, phase) {
      mixer.stopAllAction();
      for (const [index, clip] of gltf.animations.entries()) {
        if (weights[index] > 0) mixer.clipAction(clip).setEffectiveWeight(weights[index]).play().time = phase * clip.duration;
      }
      mixer.update(0);
      root.updateMatrixWorld(true);
    },
    turn(name, radians) {
      root.traverse((node) => node.userData.name === name && node.rotateZ(radians));
      root.updateMatrixWorld(true);
    },
    vertices: (mesh) => Array.from({ length: mesh.geometry.attributes.position.count }, (_, v) =>
      mesh.getVertexPosition(v, new Vector3()).applyMatrix4(mesh.matrixWorld).toArray()),
    // The renderer's own condition.
    isDrawn: (mesh, point, reach) => !mesh.frustumCulled || mesh.intersectsFrustum(frustumAround(point, reach)),
    refreshBounds() {
      for (const mesh of meshes) if (mesh.isSkinnedMesh) mesh.computeBoundingSphere();
    },
    countInView: () => meshes.filter((mesh) => mesh.intersectsFrustum(wide)).length,
  };
}

export const three = { name: 'three.js', useCookedBoxes, load };
