#!/usr/bin/env bash
# FetchContent from a git URL: the runtime alone, then with the cooker.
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
