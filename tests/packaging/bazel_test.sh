#!/usr/bin/env bash
# bazel_test.sh BUILD: the Bazel rule, in the sandbox and with a disk cache. Optional: it needs bazel-bootstrap.
build=$(realpath "$1")
# shellcheck source=tests/packaging/consumer.sh
source "$(dirname "$0")/consumer.sh"

cd project
mv "assets/a b" assets/ab # Older Bazels take no space in a label.
mkdir tools
cp "$build/bin/boundsmith" "$root/scripts/bazel/boundsmith.bzl" tools
cp "$root/sample_assets/worm.dae" .
echo "intervals = 0.5" >worm.dae.boundsmith.toml
echo "max-vertices = 32" >boundsmith.toml
touch WORKSPACE
cat >BUILD <<'EOF'
load("//:tools/boundsmith.bzl", "boundsmith_cook")

boundsmith_cook(
    name = "cooked",
    srcs = glob(["assets/**/*.gltf", "assets/**/*.glb", "*.dae"]),
    data = glob(["assets/**/*.bin", "*.boundsmith.toml"]),
    project = "boundsmith.toml",
    emit_gltf = True,
    cooker = "//:tools/boundsmith",
)
EOF

# expect_processes PATTERN builds, and matches Bazel's count of what ran where.
expect_processes() {
  bazel --batch --output_user_root="$scratch/bazel" build //:cooked --spawn_strategy=sandboxed --disk_cache="$scratch/cache" \
    --symlink_prefix="$scratch/out-" 2>&1 | tee "$scratch/log"
  grep --quiet --extended-regexp "process(es)?: .*$1" "$scratch/log" || fail "expected $1"
}
expect_processes '4 [a-z]+-sandbox'
"$build/bin/boundsmith" cook worm.dae -o direct.bounds
cmp direct.bounds "$scratch/out-bin/cooked/worm.dae.bounds"
printf '\1' | dd of=assets/two.bin conv=notrunc status=none
expect_processes '1 [a-z]+-sandbox'
bazel --batch --output_user_root="$scratch/bazel" clean
expect_processes '4 (remote|disk) cache hit'
