#!/usr/bin/env bash
# crowd_test.sh BUILD
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

"$1/bin/boundsmith" cook "$root/sample_assets/dragon.glb" -o dragon.bounds
"$1/bin/vulkan_crowd" "$root/sample_assets/dragon.glb" dragon.bounds 25
