#!/usr/bin/env bash
# run.sh BUILD: runs the tests here from a copy in BUILD/node, where their packages and their pictures stay.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)

mkdir -p "$build/node"
cd "$build/node"
cp "$root"/tests/node/*.{js,json} "$root/docs/web-engines.md" .
npm ci --ignore-scripts --no-audit --no-fund
flatc --ts -o bindings "$root/schemas/bounds.fbs"
npx --no-install esbuild bindings/boundsmith/format/asset.ts --bundle --format=esm --external:flatbuffers --outfile=asset.js
BOUNDSMITH=$build/bin/boundsmith SAMPLES=$root/sample_assets node --test ./*.test.js
