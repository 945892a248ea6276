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

# Clang with MinGW's headers is quicker here than MinGW's own GCC.
library=$(x86_64-w64-mingw32-g++-posix -print-file-name=include)/c++
compiler=(clang++ --target=x86_64-w64-mingw32 -std=c++20 -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror
  -nostdinc++ -isystem "$library" -isystem "$library/x86_64-w64-mingw32" -isystem "$library/backward" -isystem headers
  -isystem "$build/schemas" -I "$root/cooker" -I "$root/runtime/include" -DHWY_COMPILE_ONLY_STATIC -DSPDLOG_COMPILED_LIB
  -DSPDLOG_FMT_EXTERNAL -DTOML_HEADER_ONLY=0 '-DBOUNDSMITH_VERSION=""' '-DBOUNDSMITH_LIBRARIES=""')

# Most of the time would go on these, so they are precompiled. The price is that a source may forget to include one.
printf '#include <%s>\n' algorithm cmath filesystem functional map set span fmt/format.h glm/gtc/quaternion.hpp \
  glm/mat4x4.hpp >common.hpp
"${compiler[@]}" -fpch-instantiate-templates -x c++-header common.hpp -o common.pch

compile() { "${compiler[@]}" -include-pch common.pch -fsyntax-only "$1"; }

mapfile -t sources < <(find "$root/cooker" -name '*.cpp' | sort)
workers=$(nproc)
for ((worker = 0; worker < workers; ++worker)); do
  for ((i = worker; i < ${#sources[@]}; i += workers)); do compile "${sources[i]}" || echo "${sources[i]}" >>failed; done &
done
wait
[ ! -e failed ] || fail "these do not compile alone: $(cat failed)"
echo "${#sources[@]} sources compile"
