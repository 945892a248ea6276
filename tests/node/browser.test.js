// Headless Chromium shows the preview and the report. It leaves preview.png, which is the README's picture, and report.png.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import test from 'node:test';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

import { boundsmith, recipeText, sample } from './cooker.js';
import { writeRig } from './rig.js';

function open(page, ...flags) {
  return execFileSync(process.env.CHROMIUM ?? 'chromium', [
    '--headless', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update',
    '--disable-sync', '--user-data-dir=profile', '--use-angle=swiftshader', '--enable-unsafe-swiftshader',
    '--virtual-time-budget=60000', '--dump-dom', ...flags, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    pathToFileURL(page).href,
  ], { encoding: 'utf8', maxBuffer: 1 << 26, stdio: ['ignore', 'pipe', 'ignore'], timeout: 180_000 });
}

test('three.js draws the previews', () => {
  const preview = (name, ...flags) => boundsmith('preview', sample('dragon.glb'), '-o', `view-${name}.glb`, '--clips', 'Flap', ...flags);
  preview('joints', '--overlays', 'joints');
  preview('spheres', '--overlays', 'spheres', '--color', 'radius');
  preview('class', '--overlays', 'clip', '--color', 'class');
  buildSync({ entryPoints: ['viewer.js'], bundle: true, loader: { '.glb': 'binary' }, outfile: 'bundle.js' });
  writeFileSync('viewer.html', '<body><script src="bundle.js"></script>');
  const { error, colours, png } = JSON.parse(open('viewer.html').match(/<body>(.*)<\/body>/s)[1]);
  assert.equal(error, undefined);
  for (const count of colours) assert.ok(count > 1000, `only ${count} colours`);
  writeFileSync('preview.png', Buffer.from(png, 'base64'));
});

test('the report shows every asset, and a name stays text', () => {
  const name = '<img src=x onerror=document.write(1)>';
  boundsmith('cook', sample(''), '-o', 'cooked', '--clips', '*', name, '--report', 'report.html');
  const page = open('report.html', '--screenshot=report.png', '--window-size=1280,1500');
  assert.equal(page.match(/<details/g).length, 4);
  assert.ok(page.includes('&lt;img src=x') && !page.includes('<img'));
});

test("three.js's renderer culls by the recipe's boxes", () => {
  boundsmith('cook', writeRig('drawn'), '-o', 'drawn.bounds', '--emit-gltf', 'drawn.glb', '--embed-boxes');
  writeFileSync('three-boxes.js', recipeText('three-boxes.js'));
  buildSync({ entryPoints: ['culling_page.js'], bundle: true, loader: { '.glb': 'binary' }, outfile: 'culling-bundle.js' });
  writeFileSync('culling.html', '<body><script src="culling-bundle.js"></script>');
  const drawn = JSON.parse(open('culling.html').match(/<body>(.*)<\/body>/s)[1]);
  assert.deepEqual(drawn, { withoutRecipe: false, withRecipe: true, lookingAway: false });
});
