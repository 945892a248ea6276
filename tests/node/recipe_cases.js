// What the recipe of each engine must pass. An engine is an object of three_engine.js or babylon_engine.js.
import assert from 'node:assert/strict';
import test from 'node:test';

import { boundsmith, bytesOf, sample } from './cooker.js';
import { writeRig } from './rig.js';

const AXES = [0, 1, 2];

function extremes(points) {
  const farthest = (axis, sign) => points.reduce((a, b) => (sign * b[axis] > sign * a[axis] ? b : a));
  return AXES.flatMap((axis) => [farthest(axis, 1), farthest(axis, -1)]);
}

function halved({ min, max }) {
  const toward = (from, to) => AXES.map((i) => 0.75 * from[i] + 0.25 * to[i]);
  return { min: toward(min, max), max: toward(max, min) };
}

// Looks at a millimetre around each mesh's outermost vertices, and counts how often the engine culls that mesh.
// `mixes` lists, for each pose, the weight of every clip.
function wronglyCulled(character, mixes, afterPosing = () => {}) {
  let count = 0;
  for (const [step, weights] of mixes.entries()) {
    character.pose(weights, (step * 0.37) % 1);
    afterPosing(step);
    for (const mesh of character.meshes) {
      count += extremes(character.vertices(mesh)).filter((point) => !character.isDrawn(mesh, point, 1e-3)).length;
      assert.equal(character.isDrawn(mesh, [50, 50, 50], 1), false, 'what is far away must be culled');
    }
  }
  return count;
}

// From each clip to the next.
function crossFades(clipCount) {
  const clips = [...Array(clipCount).keys()];
  if (clipCount === 1) return [[0.25], [0.5], [1]]; // The rest pose has the other share.
  return clips.flatMap((from) => [0.25, 0.5, 0.75, 1].map((share) =>
    clips.map((clip) => (clip === from ? 1 - share : clip === (from + 1) % clipCount ? share : 0))));
}

export function testRecipe(engine) {
  const rig = writeRig(`${engine.name}-rig`);
  function emit(model, ...flags) {
    const path = `${engine.name}-boxes.glb`;
    boundsmith('cook', model, '-o', `${path}.bounds`, '--emit-gltf', path, '--embed-boxes', '--boxes-only', ...flags);
    return bytesOf(path);
  }
  async function loadWithBoxes(bytes, pick) {
    const character = await engine.load(bytes);
    engine.useCookedBoxes(character.root, pick);
    character.place();
    return character;
  }

  for (const model of [rig, sample('dragon.glb'), sample('pufferfish.glb'), sample('worm.dae')]) {
    test(`${engine.name} culls nothing visible of ${model.split('/').pop()} during cross-fades`, async () => {
      const bytes = emit(model);
      const character = await loadWithBoxes(bytes);
      const mixes = crossFades(character.clipCount);
      assert.equal(wronglyCulled(character, mixes), 0);
      assert.ok(wronglyCulled(await loadWithBoxes(bytes, (boxes) => halved(boxes.any_blend_box)), mixes) > 0);
    });
  }

  test(`${engine.name} culls the visible rig without the recipe`, async () => {
    const character = await engine.load(emit(rig));
    assert.ok(wronglyCulled(character, crossFades(2)) > 0);
  });

  test(`in ${engine.name} a clip's box holds for the clip, and it takes a set's to hold for a blend`, async () => {
    const bytes = emit(rig, '--blend', 'wave', 'up', 'down');
    const upBox = (boxes) => boxes.clip_boxes[0];
    const waveBox = (boxes) => boxes.blend_boxes.find((box) => box.name === 'wave');
    const bothClipBoxes = ({ clip_boxes: [a, b] }) =>
      ({ min: AXES.map((i) => Math.min(a.min[i], b.min[i])), max: AXES.map((i) => Math.max(a.max[i], b.max[i])) });
    assert.equal(wronglyCulled(await loadWithBoxes(bytes, upBox), Array(8).fill([1, 0])), 0);
    assert.equal(wronglyCulled(await loadWithBoxes(bytes, waveBox), crossFades(2)), 0);
    const upright = await engine.load(bytes); // The engines test a turned box loosely, which would hide the escape.
    engine.useCookedBoxes(upright.root, bothClipBoxes);
    assert.ok(wronglyCulled(upright, crossFades(2)) > 0);
  });

  test(`in ${engine.name} a joint that code turns goes by the file's name for it`, async () => {
    const whileTurning = async (...flags) => {
      const character = await loadWithBoxes(emit(rig, ...flags));
      return wronglyCulled(character, crossFades(2), (step) => character.turn('rig:Arm.L', step));
    };
    assert.equal(await whileTurning('--turned-joint', 'rig:Arm.L'), 0);
    assert.ok(await whileTurning() > 0);
  });

  test(`in ${engine.name} the boxes follow a copy of the character`, async () => {
    const copy = await engine.load(emit(rig), { copy: true });
    engine.useCookedBoxes(copy.root);
    copy.place();
    assert.equal(wronglyCulled(copy, crossFades(2)), 0);
  });
}
