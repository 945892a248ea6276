// A small glTF character with everything that trips an engine's culling:
// - its joints have names that three.js rewrites, and two are alike;
// - its skinned mesh has two primitives, and hangs on a node with a transform that glTF says to ignore;
// - its armature turns Z up to Y up and scales centimetres to metres;
// - it stands off centre, so a box that misses Babylon's mirror misses the mesh;
// - its clips point the arm up and down, so their blend points it where neither does;
// - it carries a rigid prop, and has a morph target.
import { writeFileSync } from 'node:fs';
import { deflateSync, crc32 } from 'node:zlib';

/** A PNG file of one white pixel. */
export function whitePng() {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([word(1), word(1), Buffer.of(8, 0, 0, 0, 0)])),
    chunk('IDAT', deflateSync(Buffer.of(0, 255))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };
const aboutY = (degrees) => [0, Math.sin(degrees * Math.PI / 360), 0, Math.cos(degrees * Math.PI / 360)];

/** Writes NAME.gltf and NAME.bin, and returns the first. `edit` may change the document. */
export function writeRig(name, edit = () => {}) {
  const [accessors, bufferViews, parts] = [[], [], []];
  let byteLength = 0;
  function add(type, numbers, Type = Float32Array) {
    const [data, width] = [Type.from(numbers.flat()), WIDTHS[type]];
    const range = (pick) => Array.from({ length: width }, (_, k) => pick(...data.filter((_, i) => i % width === k)));
    bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: data.byteLength });
    parts.push(Buffer.from(data.buffer));
    byteLength += data.byteLength;
    return accessors.push({
      bufferView: bufferViews.length - 1, componentType: Type === Float32Array ? 5126 : 5123, type,
      count: data.length / width, min: range(Math.min), max: range(Math.max),
    }) - 1;
  }
  const skinned = (points, weights) => ({
    attributes: {
      POSITION: add('VEC3', points),
      TEXCOORD_0: add('VEC2', [[0, 0], [1, 0], [0, 1]]),
      JOINTS_0: add('VEC4', weights.map((row) => row.map((weight, joint) => (weight > 0 ? joint : 0))), Uint16Array),
      WEIGHTS_0: add('VEC4', weights),
    },
    targets: [{ POSITION: add('VEC3', [[0, 0, 0], [0, 0, 0], [0, 0, 0.3]]) }],
  });
  const inverseBind = (x) => [100, 0, 0, 0, 0, 0, 100, 0, 0, -100, 0, 0, -100 * x, 0, -100, 1];
  const clip = (clipName, degrees, travel) => {
    const input = add('SCALAR', [0, 1]);
    const outputs = [
      [2, 'translation', add('VEC3', [[200, 0, 100], [200, travel, 100]])],
      [3, 'rotation', add('VEC4', [aboutY(degrees), aboutY(degrees * 0.8)])],
      [4, 'rotation', add('VEC4', [aboutY(0), aboutY(degrees * 0.2)])],
      [1, 'weights', add('SCALAR', [0, degrees > 0 ? 1 : 0.2])],
    ];
    return {
      name: clipName,
      channels: outputs.map(([node, path], sampler) => ({ sampler, target: { node, path } })),
      samplers: outputs.map(([, , output]) => ({ input, output })),
    };
  };
  const document = {
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [
      { name: 'Armature', rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2], scale: [0.01, 0.01, 0.01], children: [1, 2] },
      { name: 'Body', mesh: 0, skin: 0, translation: [-300, 50, 0], scale: [2, 2, 2] },
      { name: 'rig:Hips', translation: [200, 0, 100], children: [3] },
      { name: 'rig:Arm.L', translation: [20, 0, 0], children: [4] },
      { name: 'rig:ArmL', translation: [50, 0, 0], children: [5] },
      { name: 'Sword', mesh: 1, translation: [50, 0, 0] },
    ],
    skins: [{ joints: [2, 3, 4], inverseBindMatrices: add('MAT4', [2, 2.2, 2.7].map(inverseBind)) }],
    meshes: [
      {
        primitives: [
          skinned([[1.8, 0.2, 0], [2.2, 1, 0.1], [1.8, 1.5, 0]], [[1, 0, 0, 0], [0.75, 0.25, 0, 0], [1, 0, 0, 0]]),
          skinned([[2.3, 1, 0], [2.7, 1.1, 0], [3.2, 1, 0]], [[0.25, 0.75, 0, 0], [0, 0.375, 0.625, 0], [0, 0, 1, 0]]),
        ],
      },
      { primitives: [{ attributes: { POSITION: add('VEC3', [[0, 0, 0], [60, 0, 0], [0, 5, 5]]) } }] },
    ],
    animations: [clip('up', -70, 300), clip('down', 70, -100)],
    accessors,
    bufferViews,
    buffers: [{ uri: `${name}.bin`, byteLength }],
  };
  edit(document);
  writeFileSync(`${name}.bin`, Buffer.concat(parts));
  writeFileSync(`${name}.gltf`, JSON.stringify(document));
  return `${name}.gltf`;
}
