// node measure.js MODEL...: what a frame's culling of one character costs, with the engine's own skinned bounds and with
// the recipe. Run it in BUILD/node after run.sh, with BOUNDSMITH set to the command.
import { babylon } from './babylon_engine.js';
import { boundsmith, bytesOf } from './cooker.js';
import { three } from './three_engine.js';

// CPU microseconds per call: the least of five rounds, each at least 50 ms long.
function cost(call) {
  let least = Infinity;
  for (let rounds = 0, calls = 1; rounds < 5;) {
    const start = process.cpuUsage();
    for (let i = 0; i < calls; ++i) call();
    const { user, system } = process.cpuUsage(start);
    if (user + system < 50_000) {
      calls *= 2;
    } else {
      least = Math.min(least, (user + system) / calls);
      ++rounds;
    }
  }
  return least;
}

for (const model of process.argv.slice(2)) {
  boundsmith('cook', model, '-o', 'measured.bounds', '--emit-gltf', 'measured.glb', '--embed-boxes', '--boxes-only');
  for (const engine of [three, babylon]) {
    const character = await engine.load(bytesOf('measured.glb'));
    character.place();
    character.pose([0.5, 0.5], 0.4);
    const own = cost(() => {
      character.refreshBounds();
      character.countInView();
    });
    engine.useCookedBoxes(character.root);
    const cooked = cost(character.countInView);
    const vertices = character.meshes.reduce((sum, mesh) => sum + (mesh.skeleton ? character.vertices(mesh).length : 0), 0);
    console.log(`${model}, ${vertices} skinned vertices, ${character.meshes.length} meshes, ${engine.name}: ` +
      `${own.toFixed(0)} µs with its own bounds, ${cooked.toFixed(2)} µs with cooked boxes`);
  }
}
