#!/usr/bin/env bash
# standalone_test.sh BUILD: the runtime builds without the cooker, stays small, and neither allocates nor throws. The
# same release builds show that it is right in an engine with fast math, and as a shared library.
# shellcheck source=tests/platforms/engine.sh
source "$(dirname "$0")/../platforms/engine.sh"

echo "$(cat "$root"/runtime/include/boundsmith/* "$root"/runtime/src/* | grep -cvE '^ *(//|/?\*|$)') lines of code"
! grep -rE '#include "(scene|cook|bounds|import|output|pipeline)/' "$root/runtime" || fail "the runtime includes the cooker"

build_engine gcc gcc g++ Release -Ofast
build_engine clang clang clang++ Release -ffast-math
for name in gcc clang; do
  run_programs "$name/bin"
  "$name/bin/v1_program_c" v1.bounds
  library=$name/boundsmith/runtime/libboundsmith_runtime.a
  c++ -shared -s -Wl,--whole-archive "$library" -Wl,--no-whole-archive -lhwy -o "$name/whole.so"
  bytes=$(stat --format %s "$name/whole.so")
  echo "$name: $bytes bytes, linked whole and stripped"
  [ "$bytes" -le 200000 ] || fail "the runtime is over 200 KB"
  if nm --undefined-only --demangle "$library" | grep -E 'alloc|operator new|__cxa_|throw|typeinfo|pthread'; then
    fail "the runtime needs these symbols"
  fi
done

# Without Highway, and shared. It must export what the static library defines, but for the private names.
build_engine shared gcc g++ Release -ffinite-math-only -DBUILD_SHARED_LIBS=ON -DBOUNDSMITH_SIMD=OFF \
  -DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON --no-warn-unused-cli
run_programs shared/bin
functions() { nm --demangle --defined-only "$@" | sed -n 's/^[0-9a-f]* T //p' | sort; }
functions gcc/boundsmith/runtime/libboundsmith_runtime.a | grep -v '^boundsmith::detail::' >public
functions --dynamic shared/boundsmith/runtime/libboundsmith_runtime.so | diff public - || fail "the exports differ"
