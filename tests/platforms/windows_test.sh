#!/usr/bin/env bash
# windows_test.sh BUILD: the runtime as a DLL with its SSE4 kernels, built by MinGW-w64 and run in Wine.
# shellcheck source=tests/platforms/engine.sh
source "$(dirname "$0")/engine.sh"

mingw=x86_64-w64-mingw32
build_engine windows $mingw-gcc-posix $mingw-g++-posix Release "-march=westmere -maes" -DCMAKE_SYSTEM_NAME=Windows \
  -DBUILD_SHARED_LIBS=ON
nm --demangle windows/bin/libboundsmith_runtime.dll >symbols
grep --quiet boundsmith_sse4:: symbols || fail "the DLL has no SSE4 kernels"
for library in libgcc_s_seh-1 libstdc++-6 libwinpthread-1; do
  cp "$($mingw-g++-posix -print-file-name="$library.dll")" windows/bin
done

# Without the overrides a new prefix offers to download Mono and Gecko, and adds to the desktop's menus.
export WINEPREFIX=$PWD/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
suffix=.exe
run_programs windows/bin wine
wine windows/bin/v1_program_c.exe v1.bounds
wine windows/bin/shapes_test.exe --gtest_brief=1
wineserver --wait # It writes to the prefix as it ends.
