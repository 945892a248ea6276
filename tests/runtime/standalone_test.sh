#!/usr/bin/env bash
# The runtime builds alone with GCC, Clang and MinGW-w64, stays small, and neither allocates nor throws.
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

echo "$(cat "$root"/runtime/include/boundsmith/* "$root"/runtime/src/* | grep -cvE '^ *(//|/?\*|$)') lines of code"
! grep -rE '#include "(scene|cook|bounds|import|output|pipeline)/' "$root/runtime" || fail "the runtime includes the cooker"

# A cross compiler must see these headers and none of the host's others.
mkdir headers
ln -s /usr/include/flatbuffers /usr/include/hwy headers

# build NAME C_COMPILER CXX_COMPILER [-DOPTION...]
build() {
  cmake -S "$root" -B "$1" -G Ninja -DCMAKE_C_COMPILER="$2" -DCMAKE_CXX_COMPILER="$3" -DBOUNDSMITH_COOKER=OFF \
    -DBOUNDSMITH_WERROR=ON -DBOUNDSMITH_FLATBUFFERS_INCLUDE_DIR="$PWD/headers" "${@:4}" >/dev/null
  cmake --build "$1" --parallel "$(nproc)" >&2
  "$2" -std=c99 -pedantic -Wall -Wextra -Werror -I "$root/runtime/include" -c "$root/tests/compatibility/v1_program.c" -o "$1/c.o"
}
no_simd=(-DBOUNDSMITH_SIMD=OFF -DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON --no-warn-unused-cli)
build gcc gcc g++
build clang clang clang++
build plain gcc g++ "${no_simd[@]}"
build mingw x86_64-w64-mingw32-gcc-posix x86_64-w64-mingw32-g++-posix -DCMAKE_SYSTEM_NAME=Windows "${no_simd[@]}"
x86_64-w64-mingw32-g++-posix -std=c++20 -O2 -Wall -Werror -DBOUNDSMITH_SIMD=1 -isystem headers -I "$root/runtime/include" \
  -I "$root/runtime/src" -c "$root/runtime/src/kernels_simd.cpp" -o mingw/simd.o

for name in gcc clang plain; do
  library=$name/runtime/libboundsmith_runtime.a
  c++ "$name/c.o" "$library" -lhwy -o "$name/c_program"
  "$name/c_program" "$root/tests/compatibility/v1.bounds"
  c++ -shared -s -Wl,--whole-archive "$library" -Wl,--no-whole-archive -lhwy -o "$name/whole.so"
  bytes=$(stat --format %s "$name/whole.so")
  echo "$name: $bytes bytes, linked whole and stripped"
  [ "$bytes" -le 200000 ] || fail "the runtime is over 200 KB"
  if nm --undefined-only --demangle "$library" | grep -E 'alloc|operator new|__cxa_|throw|typeinfo|pthread'; then
    fail "the runtime needs these symbols"
  fi
done
