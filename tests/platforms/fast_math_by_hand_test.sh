#!/usr/bin/env bash
# fast_math_by_hand_test.sh BUILD: compiled in an engine's own build system, where nothing undoes its flags, the runtime
# is right or refuses to compile.
# shellcheck source=tests/platforms/engine.sh
source "$(dirname "$0")/engine.sh"

sources=("$root"/runtime/src/*.cpp)
options=(-std=c++20 -I "$root/runtime/include")

for source in "${sources[@]}"; do
  # The preprocessor is enough here, and far quicker.
  [[ $(g++ "${options[@]}" -ffast-math -Wfatal-errors -E "$source" 2>&1 >/dev/null) == *"under fast math"* ]] ||
    fail "$source has no guard"
done

echo '#include "strict_float.hpp"' >guard.cpp
# expect_refusal COMPILER FLAG...
expect_refusal() {
  ! "$1" -O2 "${@:2}" "${options[@]}" -I "$root/runtime/src" -Wfatal-errors -c guard.cpp 2>log || fail "$* compiled"
  grep --quiet 'under fast math' log || fail "$*: $(cat log)"
}
for compiler in g++ clang++; do
  for flag in -ffast-math -Ofast -ffinite-math-only -funsafe-math-optimizations -freciprocal-math; do
    expect_refusal "$compiler" "$flag"
  done
  expect_refusal "$compiler" -ffast-math -fno-finite-math-only
  expect_refusal "$compiler" -fassociative-math -fno-signed-zeros -fno-trapping-math
done
expect_refusal clang++ -fno-honor-nans
expect_refusal clang++ -fno-honor-infinities

# Every source in one unit, after an engine's own code, and without the definition that asks for SIMD.
printf '#include "%s"\n' "$root/tests/platforms/engine/own_copies.cpp" "${sources[@]}" >unity.cpp
cc -std=c99 -I "$root/runtime/include" -c "$root"/tests/platforms/{c_api,replay}.c

# expect_right COMPILER FLAG...
expect_right() {
  echo "$*"
  "$@" "${options[@]}" -c unity.cpp
  for program in c_api replay; do "$@" "$program.o" unity.o -o "$program"; done
  run_programs .
}
expect_right clang++ -O0 -ffast-math -fhonor-nans
expect_right clang++ -O0 -fno-honor-nans
expect_right g++ -O1 -ffast-math -fno-fast-math
