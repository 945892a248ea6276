# shellcheck shell=bash
# Lays out the consumer project in ./project, and checks what it builds.
# shellcheck source=tests/support/script.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/script.sh"

# write_triangle STEM makes STEM.gltf and STEM.bin.
write_triangle() {
  printf '\0\0\0\0\0\0\0\0\0\0\0\0\0\0\200?\0\0\0\0\0\0\0\0\0\0\0\0\0\0\200?\0\0\0\0' >"$1.bin"
  cat >"$1.gltf" <<EOF
{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
 "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
 "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "${1##*/}.bin", "byteLength": 36}]}
EOF
}

cp -r "$root/tests/packaging/consumer" project
mkdir -p "project/assets/a b" project/assets/props
cp "$root/runtime/examples/cull_and_sort.cpp" project
cp "$root/sample_assets/greenhouse.glb" project/assets
write_triangle "project/assets/a b/one"
write_triangle project/assets/two
printf '%s\n' 'mtllib glass.mtl' 'v 0 0 0' 'v 1 0 0' 'v 0 1 0' 'usemtl glass' 'f 1 2 3' >project/assets/props/pane.obj

# build_consumer FOLDER [-DOPTION...]
build_consumer() {
  cmake -S project -B "$1" -G Ninja "${@:2}"
  cmake --build "$1" --parallel "$(nproc)"
}

# expect_draws FOLDER [FILE.bounds]
expect_draws() {
  [[ $("$1/engine" "${2:-$1/cooked/greenhouse.glb.bounds}") == *"draw Pane"* ]] || fail "the engine in $1 drew no pane"
}
