# shellcheck shell=bash
# For scripts that are given the build folder. It cooks a few files and records the answers of that build's runtime.
build=$(realpath "$1")
# shellcheck source=tests/support/script.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/script.sh"

version=$(sed -n 's/^project(boundsmith VERSION \([0-9.]*\).*/\1/p' "$root/CMakeLists.txt")
cook() { "$build/bin/boundsmith" cook --quiet --no-project "$@"; }

# The flag of release 1.0, with a node above its skeleton, a clip from another file, and no setting at its default.
sed -e 's/"nodes": \[0, 1, 3\]/"nodes": [0, 4, 3]/' \
  -e 's/\[0, 0, -5\]}/&, {"name": "Stand", "children": [1], "translation": [0, 0, 7]}/' \
  "$root/tests/compatibility/v1.gltf" >flag.gltf
sed -e 's/{"name": "March"\(.*\),$/{"name": "Amble"\1],/' -e '/"name": "Wave"/d' flag.gltf >stroll.gltf
cook flag.gltf -o flag.bounds --animations stroll.gltf --intervals keys --blend parade March Wave --blend still Wave \
  --max-influences 3 --position-margin 0.001 --angle-margin 0.125 --morph-range -1 2 --class-radius-factor 9 \
  --class-cone 80 --max-vertices 32 --max-triangles 48 --padding 0.25
cook "$root/sample_assets/dragon.glb" -o dragon.bounds --intervals 0.5
cook "$root/sample_assets/pufferfish.glb" -o pufferfish.bounds
cp "$root/tests/compatibility/v1.bounds" .
replayed=(answers dragon.bounds pufferfish.bounds v1.bounds)
"$build/bin/replay" record "${replayed[@]}"

# A cross compiler must see these headers and none of the host's others.
mkdir headers
ln -s /usr/include/{flatbuffers,glm,hwy} headers

# build_engine FOLDER C_COMPILER CXX_COMPILER BUILD_TYPE FLAGS [-DOPTION...]
build_engine() {
  echo "$3, $4: $5"
  cmake -S "$root/tests/platforms/engine" -B "$1" -G Ninja -DCMAKE_C_COMPILER="$2" -DCMAKE_CXX_COMPILER="$3" \
    -DCMAKE_BUILD_TYPE="$4" -DENGINE_FLAGS="$5" -DBOUNDSMITH_WERROR=ON \
    -DBOUNDSMITH_FLATBUFFERS_INCLUDE_DIR="$PWD/headers" "${@:6}" >/dev/null
  cmake --build "$1" --parallel "$(nproc)" >"$1/log" || fail "$(cat "$1/log")"
}

# run_programs FOLDER [EMULATOR...] runs the two programs in that folder.
run_programs() {
  "${@:2}" "$1/c_api${suffix:-}" flag.bounds "$version"
  "${@:2}" "$1/replay${suffix:-}" check "${replayed[@]}"
}
