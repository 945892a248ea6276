// Runs in the browser. It draws three previews side by side, and leaves the picture and a count of its colours in the page.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

import classes from './view-class.glb';
import joints from './view-joints.glb';
import spheres from './view-spheres.glb';

const [WIDTH, HEIGHT] = [600, 560];

async function sceneOf(bytes) {
  const gltf = await new GLTFLoader().parseAsync(bytes.buffer, '');
  const mixer = new THREE.AnimationMixer(gltf.scene);
  mixer.clipAction(THREE.AnimationClip.findByName(gltf.animations, 'Flap')).play();
  mixer.update(0.12);
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0x14181f);
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(4, 6, 5);
  return scene.add(gltf.scene, sun, new THREE.HemisphereLight(0xffffff, 0x404050, 1.3));
}

async function draw() {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.setSize(WIDTH, HEIGHT);
  const picture = Object.assign(document.createElement('canvas'), { width: 3 * WIDTH, height: HEIGHT });
  const context = picture.getContext('2d');
  const colours = [];
  for (const [i, bytes] of [joints, spheres, classes].entries()) {
    const camera = new THREE.PerspectiveCamera(30, WIDTH / HEIGHT, 0.1, 100);
    camera.position.set(9, 2.6, 5).multiplyScalar([0.92, 1.02, 1.36][i]).add(new THREE.Vector3(0, 1.6, -0.2));
    camera.lookAt(0, 1.6, -0.2);
    renderer.render(await sceneOf(bytes), camera);
    context.drawImage(renderer.domElement, i * WIDTH, 0);
    colours.push(new Set(new Uint32Array(context.getImageData(i * WIDTH, 0, WIDTH, HEIGHT).data.buffer)).size);
  }
  document.body.textContent = JSON.stringify({ colours, png: picture.toDataURL().split(',')[1] });
}

draw().catch((error) => { document.body.textContent = JSON.stringify({ error: error.message }); });
