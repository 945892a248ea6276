// Babylon.js on its NullEngine, behind the interface that recipe_cases.js and measure.js use.
import '@babylonjs/core/Animations/animatable.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/ExtrasAsMetadata.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Frustum } from '@babylonjs/core/Maths/math.frustum.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';

import { importRecipe } from './cooker.js';

const { useCookedBoxes } = await importRecipe('babylon-boxes.js');
Logger.LogLevels = Logger.ErrorLogLevel;

// It sees a cube that reaches `reach` from the point.
function aim(camera, [x, y, z], reach) {
  camera.position.set(x, y, z - 1 - reach);
  Object.assign(camera, { orthoLeft: -reach, orthoRight: reach, orthoBottom: -reach, orthoTop: reach });
  Object.assign(camera, { mode: Camera.ORTHOGRAPHIC_CAMERA, minZ: 1, maxZ: 1 + 2 * reach });
}

async function load(bytes, { copy = false } = {}) {
  const scene = new Scene(new NullEngine());
  const camera = new TargetCamera('camera', Vector3.Zero(), scene);
  const container = await LoadAssetContainerAsync(bytes, scene, {
    pluginExtension: '.glb',
    pluginOptions: { gltf: { skipMaterials: true, animationStartMode: 0 } },
  });
  if (!copy) container.addAllToScene();
  const { rootNodes: [root], animationGroups } = copy ? container.instantiateModelsToScene((name) => name) : container;
  const meshes = root.getChildMeshes().filter((mesh) => mesh.getTotalVertices() > 0);
  const wide = Frustum.GetPlanes(Matrix.OrthoLH(2000, 2000, -1000, 1000));
  // A frame without animating, as a test looks at one pose from many places.
  function settle() {
    scene.animationsEnabled = false;
    scene.render();
  }
  return {
    root,
    meshes,
    clipCount: animationGroups.length,
    place() {
      root.parent = new TransformNode('placement', scene);
      root.parent.position.set(-3, 1, 7);
      root.parent.rotation.set(0.2, 2, 0);
      root.parent.scaling.setAll(1.5);
    },
    pose(weights, phase) {
      for (const [index, group] of animationGroups.entries()) {
        group.stop();
        if (!(weights[index] > 0)) continue;
        group.start(true, 1e-9).setWeightForAllAnimatables(weights[index]);
      }
      // Babylon mixes weighted clips at the end of a frame's animating, and can jump only once a clip has run.
      scene.animationsEnabled = true;
      scene.render();
      for (const group of animationGroups) group.goToFrame(group.from + phase * (group.to - group.from));
      scene.render();
      settle();
    },
    turn(name, radians) {
      root.getDescendants().find((node) => node.name === name).rotate(new Vector3(0, 0, 1), radians);
      settle();
    },
    vertices(mesh) {
      mesh.skeleton?.prepare(true); // A frame does that only for the meshes that it draws.
      const numbers = mesh.getPositionData(true, true);
      return Array.from({ length: numbers.length / 3 }, (_, v) =>
        Vector3.TransformCoordinates(Vector3.FromArray(numbers, 3 * v), mesh.getWorldMatrix()).asArray());
    },
    isDrawn(mesh, point, reach) {
      aim(camera, point, reach);
      settle();
      return scene.getActiveMeshes().contains(mesh);
    },
    refreshBounds() {
      for (const mesh of meshes) if (mesh.skeleton) mesh.refreshBoundingInfo({ applySkeleton: true, applyMorph: true });
    },
    countInView: () => meshes.filter((mesh) => mesh.isInFrustum(wide)).length,
  };
}

export const babylon = { name: 'Babylon.js', useCookedBoxes, load };
