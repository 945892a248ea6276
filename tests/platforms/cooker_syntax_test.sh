#!/usr/bin/env bash
# cooker_syntax_test.sh BUILD: each source of the cooker compiles for Windows, alone and not as part of a unity build.
# Nothing is linked or run: Debian has the libraries' headers, but not the libraries for Windows.
build=$(realpath "$1")
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

# A cross compiler must see these headers and none of the host's others.
mkdir headers
ln -s /usr/include/{CLI,assimp,draco,flatbuffers,fmt,glm,hwy,nlohmann,oneapi,spdlog,tbb,toml++,uv} headers
ln -s /usr/include/{meshoptimizer.h,pugiconfig.hpp,pugixml.hpp,uv.h,xxhash.h,zconf.h,zlib.h} headers

options=(-std=c++20 -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror -I "$root/cooker"
  -I "$root/runtime/include" -isystem "$build/schemas" -DHWY_COMPILE_ONLY_STATIC -DSPDLOG_COMPILED_LIB
  -DSPDLOG_FMT_EXTERNAL -DTOML_HEADER_ONLY=0 '-DBOUNDSMITH_VERSION=""' '-DBOUNDSMITH_LIBRARIES=""')
windows=(x86_64-w64-mingw32-g++-posix "${options[@]}" -isystem headers)

# Most of the time would go on this header. It is precompiled, but given only to sources that include it anyway.
echo '#include "scene/scene.hpp"' >scene.hpp
"${windows[@]}" -x c++-header scene.hpp

compile() {
  local includes
  includes=$(g++ "${options[@]}" -nostdinc -MM -MG "$1" 2>/dev/null || true)
  if [[ $includes == */scene/scene.hpp* ]]; then
    "${windows[@]}" -Winvalid-pch -include scene.hpp -fsyntax-only "$1"
  else
    "${windows[@]}" -fsyntax-only "$1"
  fi
}

mapfile -t sources < <(find "$root/cooker" -name '*.cpp' | sort)
workers=$(nproc)
for ((worker = 0; worker < workers; ++worker)); do
  for ((i = worker; i < ${#sources[@]}; i += workers)); do compile "${sources[i]}" || echo "${sources[i]}" >>failed; done &
done
wait
[ ! -e failed ] || fail "these do not compile alone: $(cat failed)"
echo "${#sources[@]} sources compile"
