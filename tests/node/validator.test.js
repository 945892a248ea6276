import assert from 'node:assert/strict';
import test from 'node:test';
import validator from 'gltf-validator';

import { boundsmith, bytesOf, sample } from './cooker.js';

async function errorsIn(path) {
  const { issues } = await validator.validateBytes(bytesOf(path), { maxIssues: 0 });
  return issues.messages.filter((message) => message.severity === 0);
}

for (const name of ['dragon.glb', 'pufferfish.glb', 'greenhouse.glb', 'worm.dae']) {
  test(`the Khronos validator passes what is written for ${name}`, async () => {
    boundsmith('cook', sample(name), '-o', `${name}.bounds`, '--emit-gltf', `emitted-${name}.glb`);
    assert.deepEqual(await errorsIn(`emitted-${name}.glb`), []);
    boundsmith('preview', sample(name), '-o', `preview-${name}.glb`, '--intervals', '0.25', '--color', 'class');
    assert.deepEqual(await errorsIn(`preview-${name}.glb`), []);
    if (name.endsWith('.glb')) assert.deepEqual(await errorsIn(sample(name)), []);
  });
}
