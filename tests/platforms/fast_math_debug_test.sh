#!/usr/bin/env bash
# fast_math_debug_test.sh BUILD: in an engine's debug build, its fast-math copies of inline functions replace nothing
# that the runtime computes with. tests/runtime/standalone_test.sh has the release builds.
# shellcheck source=tests/platforms/engine.sh
source "$(dirname "$0")/engine.sh"

# Prints each inline function, other than the runtime's private ones, that compares or computes with floats. The
# compiler gives every inline function a section that is named after it.
shared_float_functions() {
  objdump --disassemble --no-show-raw-insn "$1" |
    awk '/^Disassembly of section/ { section = $4 }
         $2 ~ /^v?(add|sub|mul|div|sqrt|min|max|u?comi|cmp[a-z_]*|fn?m(add|sub)[0-9]*)[sp][sd]$/ { print section }' |
    sed -n 's/^\.text\.\(_Z.*\):$/\1/p' | sort -u >sections
  nm --defined-only "$1" | awk '$2 == "W" { print $3 }' | sort -u | comm -12 - sections | c++filt |
    grep -vE '^([a-z]+ )?boundsmith::detail::|hwy::boundsmith_' || true
}

build_engine gcc gcc g++ Debug "-g0 -ffast-math"
build_engine clang clang clang++ Debug "-g0 -ffast-math -fno-honor-nans"
for name in gcc clang; do
  run_programs "$name/bin"
  [[ $(shared_float_functions "$name/CMakeFiles/own_copies.dir/own_copies.cpp.o") == *std::min* ]] ||
    fail "the search for shared functions finds none of the engine's own"
  shared=$(shared_float_functions "$name/boundsmith/runtime/libboundsmith_runtime.a")
  [ -z "$shared" ] || fail "an engine could replace these: $shared"
done
