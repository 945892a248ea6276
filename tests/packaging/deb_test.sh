#!/usr/bin/env bash
# deb_test.sh BUILD: the .deb names what it needs, and works once unpacked. It installs nothing.
# shellcheck source=tests/packaging/consumer.sh
source "$(dirname "$0")/consumer.sh"

cpack --config "$1/CPackConfig.cmake" -G DEB -B package
depends=$(dpkg-deb --field package/*.deb Depends)
for package in libassimp5 libdraco libhwy-dev libmeshoptimizer libtbb12; do
  [[ $depends == *$package* ]] || fail "$package is not among: $depends"
done
apt-get install --simulate "$PWD"/package/*.deb >/dev/null
dpkg-deb --extract package/*.deb unpacked
build_consumer build -DCMAKE_PREFIX_PATH="$PWD/unpacked/usr"
expect_draws build
