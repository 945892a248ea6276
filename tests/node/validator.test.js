import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import test from 'node:test';
import validator from 'gltf-validator';

import { boundsmith, bytesOf, sample } from './cooker.js';
import { whitePng, writeRig } from './rig.js';

async function errorsIn(path) {
  const { issues } = await validator.validateBytes(bytesOf(path), {
    maxIssues: 0,
    externalResourceFunction: async (uri) => bytesOf(decodeURIComponent(uri)),
  });
  return issues.messages.filter((message) => message.severity === 0);
}

for (const name of ['dragon.glb', 'pufferfish.glb', 'greenhouse.glb', 'worm.dae']) {
  test(`the Khronos validator passes what is written for ${name}`, async () => {
    boundsmith('cook', sample(name), '-o', `${name}.bounds`, '--emit-gltf', `emitted-${name}.glb`, '--embed-boxes');
    assert.deepEqual(await errorsIn(`emitted-${name}.glb`), []);
    boundsmith('preview', sample(name), '-o', `preview-${name}.glb`, '--intervals', '0.25', '--color', 'class');
    assert.deepEqual(await errorsIn(`preview-${name}.glb`), []);
    if (name.endsWith('.glb')) assert.deepEqual(await errorsIn(sample(name)), []);
  });
}

// Without the means to read other files, the validator also shows that the emitted one needs none.
async function errorsInEmitted(model, ...flags) {
  boundsmith('cook', model, '-o', 'changed.bounds', '--emit-gltf', 'changed.glb', '--embed-boxes', ...flags);
  const { issues, info } = await validator.validateBytes(bytesOf('changed.glb'), { maxIssues: 0 });
  assert.ok(info.resources.every(({ storage }) => storage === 'glb' || storage === 'buffer-view'));
  assert.ok(info.resources.some(({ image }) => image?.width === 1));
  return issues.messages.filter((message) => message.severity === 0);
}

test('the Khronos validator passes a textured glTF, whatever cooking changes in it', async () => {
  writeFileSync('white pixel.png', whitePng());
  const model = writeRig('textured', (document) => {
    document.images = [{ uri: 'white%20pixel.png' }];
    document.textures = [{ source: 0 }];
    document.materials = [{ doubleSided: true, emissiveTexture: { index: 0 } }];
    document.meshes[0].primitives[0].material = 0;
  });
  assert.deepEqual(await errorsIn(model), []);
  for (const flags of [[], ['--clips', 'down'], ['--exclude-clips', '*'], ['--max-influences', '1'],
    ['--single-sided', '*'], ['--animations', writeRig('more-clips'), '--clips', 'more-clips']]) {
    assert.deepEqual(await errorsInEmitted(model, ...flags), [], flags.join(' '));
  }
});

test('the Khronos validator passes textures from another format, on a mesh that lacks coordinates for them', async () => {
  writeFileSync('white.png', whitePng());
  writeFileSync('plain.mtl', 'newmtl Paint\nmap_Kd -s 2 2 1 white.png\nmap_Ke white.png\nnorm white.png\n');
  writeFileSync('plain.obj', 'mtllib plain.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl Paint\nf 1 2 3\n');
  assert.deepEqual(await errorsInEmitted('plain.obj'), []);
  assert.ok(readFileSync('changed.glb').includes('baseColorTexture'));
});
