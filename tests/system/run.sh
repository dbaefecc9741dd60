#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Runs system tests in guests, and records the counts under a name.
#
#   run.sh NAME FILTER GUESTS [VM-OPTION...]
#
# FILTER is GoogleTest's, or "core" for the subset that other kernels run.
# $PROGRAM names another test program of build/guest/bin than system-tests.
# Logs and the pictures of failed tests go to build/NAME.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

name=$1 filter=$2 guests=$3
[ "$filter" != core ] || filter=$(listed "$TOP/tests/system/core.txt" | paste -sd:)
out=$BUILD/$name
rm -rf "$out"
mkdir -p "$out"
printf '%s' "$filter" >"$out/filter"

# Skipped tests are left to tally.sh, which gives each one line.
brief() { sed -uE '/: Skipped$/,/^\[  SKIPPED \]/d; /^$|^\[(-+| RUN +|  SKIPPED )\]/d'; }

pids=()
trap 'kill "${pids[@]}" 2>/dev/null; wait; exit 130' INT TERM HUP
for ((i = 0; i < guests; i++)); do
    mkfifo "$out/pipe"$i
    tee "$out/guest$i.log" <"$out/pipe"$i | brief &
    "$VM_DIR/vm.sh" --monitor --timeout 1800 --out "$out/guest$i" --copy "$out/filter:/vm/filter" \
        --copy "$BUILD/guest/bin/${PROGRAM:-system-tests}:/usr/bin/system-tests" "${@:4}" \
        "GTEST_TOTAL_SHARDS=$guests GTEST_SHARD_INDEX=$i GTEST_FILTER=\$(cat /vm/filter) \
         system-tests --gtest_color=no" >"$out/pipe"$i 2>&1 &
    pids+=($!)
done
status=0
for pid in "${pids[@]}"; do wait "$pid" || status=$?; done
wait
rm "$out"/pipe* "$out/filter"

"$TOP/tests/support/tally.sh" gtest "$name" $status "$out"/guest*.log ||
    die "tests failed; logs and pictures are in ${out#"$TOP"/}"
