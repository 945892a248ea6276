#!/usr/bin/env bash
# install_test.sh BUILD: cmake --install, find_package, and boundsmith_cook() under Ninja.
# shellcheck source=tests/packaging/consumer.sh
source "$(dirname "$0")/consumer.sh"

cmake --install "$1" --prefix installed >/dev/null
mv installed moved
build_consumer build -DCMAKE_PREFIX_PATH="$PWD/moved"
expect_draws build

expect_cooked() {
  local cooked
  cooked=$(ninja -C build | sed -n 's/^cooked .*assets\/\(.*\) -> .*/\1/p' | sort | paste -sd,)
  [ "$cooked" = "$1" ] || fail "expected to cook \"$1\", but cooked \"$cooked\""
}
expect_cooked ""
touch "project/assets/a b/one.bin"
expect_cooked "a b/one.gltf"
echo "tolerance = 0.1" >project/assets/two.gltf.boundsmith.toml
expect_cooked "two.gltf"
rm project/assets/two.gltf.boundsmith.toml
expect_cooked "two.gltf"
printf 'newmtl glass\nd 0.5\n' >project/assets/props/glass.mtl
expect_cooked "props/pane.obj"
echo "tolerance = 0.1" >project/assets/Two.gltf.Boundsmith.toml
expect_cooked "two.gltf"
echo "tolerance = 0.1" >project/boundsmith.toml
expect_cooked "a b/one.gltf,greenhouse.glb,props/pane.obj,two.gltf"
expect_cooked ""
