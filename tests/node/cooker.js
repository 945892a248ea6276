import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export const sample = (name) => `${process.env.SAMPLES}/${name}`;
export const boundsmith = (...words) => execFileSync(process.env.BOUNDSMITH, [...words, '--quiet']);
export const bytesOf = (path) => new Uint8Array(readFileSync(path));
