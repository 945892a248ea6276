import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';

export const sample = (name) => `${process.env.SAMPLES}/${name}`;
export const boundsmith = (...words) => execFileSync(process.env.BOUNDSMITH, [...words, '--quiet']);
export const bytesOf = (path) => new Uint8Array(readFileSync(path));

/** The code block of docs/web-engines.md that starts with `// NAME`, so that what is tested is what is shown. */
export function recipeText(name) {
  const blocks = readFileSync('web-engines.md', 'utf8').split('```js\n');
  return blocks.find((block) => block.startsWith(`// ${name}\n`)).split('```')[0];
}

export function importRecipe(name) {
  const path = `./${process.pid}-${name}`;
  writeFileSync(path, recipeText(name));
  return import(path).finally(() => rmSync(path));
}
