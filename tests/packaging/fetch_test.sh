#!/usr/bin/env bash
# fetch_test.sh BUILD: FetchContent from a git URL, in an engine with fast math: the runtime alone, then with the cooker.
usual_cooker=$(realpath "$1")/bin/boundsmith
# shellcheck source=tests/packaging/consumer.sh
source "$(dirname "$0")/consumer.sh"

git init --quiet --initial-branch main origin
cp -r "$root"/{CMakeLists.txt,cooker,runtime,schemas,scripts} origin
git -C origin add .
git -C origin -c user.name=test -c user.email=test@example.invalid commit --quiet --message "The working tree"

build_consumer build -DBOUNDSMITH_URL="file://$PWD/origin"
! grep --quiet --ignore-case assimp build/CMakeCache.txt || fail "the runtime alone looked for the cooker's packages"
cp -r build/engine runtime-only
build_consumer build -DBOUNDSMITH_COOKER=ON
expect_draws build
mv runtime-only build/engine
expect_draws build

# One triangle on two joints. Each clip shrinks one joint to nothing, so no multiple of a sphere that follows the
# principal joint holds the triangle. Only arithmetic that keeps infinity and NaN finds that.
zero='\x00\x00\x00\x00' one='\x00\x00\x80\x3F' two='\x00\x00\x00\x40'
joints='\x00\x01\x00\x00' weights='\x80\x7F\x00\x00'
printf '%b' "$one$one$one$two$one$one$one$two$one" "$joints$joints$joints" "$weights$weights$weights" "$zero$one$two" \
  "$one$one$one$zero$zero$zero$one$one$one" >collapse.bin
cat >collapse.gltf <<'EOF'
{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0, "skin": 0}, {"children": [2, 3]}, {}, {}], "skins": [{"joints": [2, 3]}],
 "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]}],
 "animations": [
  {"samplers": [{"input": 3, "output": 4}], "channels": [{"sampler": 0, "target": {"node": 2, "path": "scale"}}]},
  {"samplers": [{"input": 3, "output": 4}], "channels": [{"sampler": 0, "target": {"node": 3, "path": "scale"}}]}],
 "accessors": [
  {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
  {"bufferView": 0, "byteOffset": 36, "componentType": 5121, "count": 3, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 48, "componentType": 5121, "normalized": true, "count": 3, "type": "VEC4"},
  {"bufferView": 0, "byteOffset": 60, "componentType": 5126, "count": 3, "type": "SCALAR"},
  {"bufferView": 0, "byteOffset": 72, "componentType": 5126, "count": 3, "type": "VEC3"}],
 "bufferViews": [{"buffer": 0, "byteLength": 108}], "buffers": [{"uri": "collapse.bin", "byteLength": 108}]}
EOF
cooker=$(find build -type f -name boundsmith)
for model in collapse.gltf "$root"/sample_assets/{dragon,pufferfish}.glb; do
  name=${model##*/}
  "$cooker" cook --no-project "$model" -o "$name.bounds"
  "$usual_cooker" cook --no-project "$model" -o "$name.usual.bounds"
  cmp "$name.bounds" "$name.usual.bounds" || fail "the engine's flags changed the bounds of $name"
done
[[ $("$cooker" inspect collapse.gltf.bounds) == *"largest inf"* ]] || fail "the collapsing meshlet has a bound"
