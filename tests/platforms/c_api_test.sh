#!/usr/bin/env bash
# c_api_test.sh BUILD: the C header works from C99, and the replay that other platforms rely on can fail.
# shellcheck source=tests/platforms/engine.sh
source "$(dirname "$0")/engine.sh"

run_programs "$build/bin"

cook "$root/sample_assets/pufferfish.glb" -o pufferfish.bounds --padding 0.001
! "$build/bin/replay" check "${replayed[@]}" >log 2>&1 || fail "the replay missed bounds that grew by a millimetre"
grep --quiet 'is not in' log || fail "$(cat log)"
