#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds each tests/fuzz/NAME_fuzz.cpp in build/fuzz, and runs it for so many seconds.
#
#   run.sh SECONDS
#
# A target starts from the words of NAME.dict, if it has one, and from what earlier runs found.
# An input that fails is kept in build/fuzz/NAME.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

seconds=$1
cd "$TOP/tests/fuzz"
sources=(*_fuzz.cpp)
cmake --build "$BUILD/fuzz" -j "${JOBS:-$(nproc)}" --target "${sources[@]%.cpp}"

passed=0 failed=0
for name in "${sources[@]%_fuzz.cpp}"; do
    work=$BUILD/fuzz/$name
    mkdir -p "$work/corpus"
    arguments=("-max_total_time=$seconds" -timeout=60 "-artifact_prefix=$work/" "$work/corpus")
    [ ! -e "$name.dict" ] || arguments+=("-dict=$name.dict")
    if "$BUILD/fuzz/bin/${name}_fuzz" "${arguments[@]}" >"$work/log" 2>&1; then
        say "${name}_fuzz: $(tail -n 1 "$work/log")"
        passed=$((passed + 1))
    else
        grep -av '^#[0-9]' "$work/log" | tail -n 60
        say "${name}_fuzz failed; its log and the input are in ${work#"$TOP"/}"
        failed=$((failed + 1))
    fi
done
"$TOP/tests/support/tally.sh" record fuzz $passed $failed
