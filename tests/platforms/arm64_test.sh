#!/usr/bin/env bash
# arm64_test.sh BUILD: the runtime with its NEON kernels, in an engine with fast math, run in QEMU.
# shellcheck source=tests/platforms/engine.sh
source "$(dirname "$0")/engine.sh"

build_engine arm64 aarch64-linux-gnu-gcc aarch64-linux-gnu-g++ Release -ffast-math \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64
nm --demangle arm64/bin/replay >symbols
grep --quiet boundsmith_neon symbols || fail "the program has no NEON kernels"

qemu=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
run_programs arm64/bin "${qemu[@]}"
"${qemu[@]}" arm64/bin/v1_program_c v1.bounds
"${qemu[@]}" arm64/bin/shapes_test --gtest_brief=1
