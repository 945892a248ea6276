// Runs in the browser. The rig walks out of its first bounds, and the page says when the real renderer draws its arm.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

import rig from './drawn.glb';
import { useCookedBoxes } from './three-boxes.js';

async function run() {
  const { scene: model, animations } = await new GLTFLoader().parseAsync(rig.buffer, '');
  const arm = model.getObjectByName('Body').children[1];
  const renderer = new THREE.WebGLRenderer();
  const camera = new THREE.OrthographicCamera(-0.1, 0.1, 0.1, -0.1, 0, 0.2);
  function drawsArm(point) {
    let drawn = false;
    arm.onBeforeRender = () => { drawn = true; };
    camera.position.copy(point).z += 0.1;
    renderer.render(model, camera);
    return drawn;
  }
  const far = new THREE.Vector3(50, 50, 50);
  drawsArm(far);
  const mixer = new THREE.AnimationMixer(model);
  mixer.clipAction(animations[0]).setEffectiveWeight(0.8).play();
  mixer.clipAction(animations[1]).setEffectiveWeight(0.2).play();
  mixer.update(0.9);
  model.updateMatrixWorld(true);
  const hand = arm.getVertexPosition(2, new THREE.Vector3()).applyMatrix4(arm.matrixWorld);
  const withoutRecipe = drawsArm(hand);
  useCookedBoxes(model);
  return { withoutRecipe, withRecipe: drawsArm(hand), lookingAway: drawsArm(far) };
}

run().catch((error) => ({ error: error.message })).then((result) => { document.body.textContent = JSON.stringify(result); });
