#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Runs one of the suites that need guests of their own, and records its counts.
#
#   run.sh kunit|sanitizers|campaign KERNEL
#
# $FILTER narrows the campaign, as for GoogleTest. Logs go to build/SUITE.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

suite=$1 kernel=$2
out=$BUILD/$suite
modules=$BUILD/modules/${kernel##*/}
rm -rf "$out"
mkdir -p "$out"

# The guest's clock gets a nanosecond for each instruction, and jumps over idle time.
own_clock=(--qemu -icount --qemu 'shift=0,sleep=off')
tests='stress-tests --gtest_color=no'
# Two runs, so that every file of the first is closed. The second reads the log from boot.
and_aftermath="status=\$?; $tests --gtest_filter='Aftermath.*' && exit \$status"

pids=()
trap 'kill "${pids[@]}" 2>/dev/null; wait; exit 130' INT TERM HUP

# start NAME [VM-OPTION...] COMMAND: a guest in the background, whose output goes to NAME.log.
start() {
    "$VM_DIR/vm.sh" --kernel "$kernel" --monitor --timeout 3600 --out "$out/$1" \
        --append 'kunit.enable=1 kasan_multi_shot oops=panic hung_task_panic=1' \
        --append rcupdate.rcu_cpu_stall_suppress=1 \
        --copy "$BUILD/guest/bin/stress-tests:/usr/bin/stress-tests" \
        --copy "$BUILD/guest/bin/random-ioctls:/usr/bin/random-ioctls" "${@:2}" >"$out/$1.log" 2>&1 &
    pids+=($!)
}

wait_for_guests() {
    local pid status=0
    for pid in "${pids[@]}"; do wait "$pid" || status=$?; done
    pids=()
    return $status
}

# judge NAME STATUS LOG...
judge() {
    "$TOP/tests/support/tally.sh" gtest "$@" && return
    grep -ahvE '^$|^\[(-+| RUN +| +OK )\]' "${@:3}" | head -n 300
    die "tests failed; the logs are in ${out#"$TOP"/}"
}

kunit() {
    local status=0 ours=$BUILD/kunit-module passed failed
    say "Running the KUnit suites"
    mkdir -p "$ours"
    cp -rsfT "$TOP/drivers/pmoled" "$ours/driver"
    "$VM_DIR/modules.sh" "$kernel/build" "$TOP/tests/kunit" "$ours"
    start guest --modules "$modules" --modules "$ours/kunit_pmoled.ko" \
        "modprobe kunit_pmoled && rmmod kunit_pmoled; $and_aftermath"
    wait_for_guests || status=$?
    judge kunit-aftermath $status "$out/guest.log"

    sed 's/^\[[^]]*\] //' "$out/guest/dmesg.txt" | sed -n '/^KTAP/,$p' >"$out/results.ktap"
    read -r passed failed < <(awk -F '[ :]' '/^# Totals:/ { passed += $5; failed += $7 }
        END { print passed + 0, failed + 0 }' "$out/results.ktap")
    say "KUnit: $passed passed, $failed failed"
    [ "$failed" = 0 ] || sed -n '/Subtest/,$p' "$out/results.ktap" | grep -vE '^ *ok '
    "$TOP/tests/support/tally.sh" record kunit "$passed" "$failed"
}

# Each planted fault must fail its test, with its own report.
canaries() {
    local fault report passed=0 failed=0
    while read -r fault report; do
        if sed -n "\\#RUN .*Sings/$fault#,\\#\\] Planted#p" "$out/canaries.log" |
            grep -azqP "(?s)$report.*\\[  FAILED  \\]"; then
            passed=$((passed + 1))
        else
            say "The planted fault '$fault' was not reported"
            failed=$((failed + 1))
        fi
    done <<-END
		deadlock possible circular locking dependency
		leak unreferenced object
		freed KASAN: slab-use-after-free
		bounds UBSAN: array-index-out-of-bounds
		sleep sleeping function called from invalid context
		timer ODEBUG: free active
		warning WARNING: .*canary_warning
	END
    "$TOP/tests/support/tally.sh" record canaries $passed $failed
}

# At that log level the kernel prints warnings and worse, and it should have none.
power_off() {
    local last_words
    last_words=$(tr -d '\r' <"$out/power-off.log" | sed -n 's/^\[[ 0-9.]*\] //p' | sed -n '/^powering off/,$p')
    "$TOP/tests/support/tally.sh" run power-off test "$last_words" = $'powering off\nreboot: Power down' ||
        die "the power-off went wrong: $(cat "$out/power-off.log")"
}

sanitizers() {
    local status=0
    "$VM_DIR/modules.sh" "$kernel/build" "$TOP/tests/stress/canary" "$BUILD/canary-module"
    say "Planting a fault for each detector, and powering off with the cursor blinking"
    start canaries --modules "$modules" --modules "$BUILD/canary-module" "${own_clock[@]}" \
        "$tests --gtest_filter='Planted/*'"
    start power-off "$tests --gtest_filter='PowerOff.*'"
    wait_for_guests || true
    canaries
    power_off

    say "Running races, rebinding, reloading and random ioctls under the sanitizers"
    start races --cpus 2 "$tests --gtest_filter='Races.*'; $and_aftermath"
    start reload "${own_clock[@]}" "$tests --gtest_filter='*.Reload*'; $and_aftermath"
    start rest "${own_clock[@]}" \
        "$tests --gtest_filter='Lifetime.*:RandomIoctls.*-*.Reload*'; $and_aftermath"
    wait_for_guests || status=$?
    grep -ah -e '\[       OK \]' -e ' flips took ' "$out"/{races,reload,rest}.log || true
    judge sanitizers $status "$out"/{races,reload,rest}.log
}

campaign() {
    local status=0 guests=${JOBS:-2} guest filter=${FILTER:-*}
    say "Running the ${LENGTH:=short} fault campaign with seed ${SEED:=1}; see ${out#"$TOP"/}/*.log"
    for ((guest = 0; guest < guests; guest++)); do
        start guest$guest "${own_clock[@]}" --timeout 0 \
            "LENGTH=$LENGTH SEED=$SEED GTEST_TOTAL_SHARDS=$guests GTEST_SHARD_INDEX=$guest \
             $tests --gtest_filter=Faults/${filter@Q}:RefreshTiming.${filter@Q}"
    done
    wait_for_guests || status=$?

    sort -t $'\t' -k1,1 -k2,2n "$out"/guest*/faults.tsv | awk -F '\t' '
        function row() { if (n) printf "%-36s %7d %10d %10d\n", kind, n, ms[int((n + 1) / 2)], ms[n] }
        BEGIN { printf "%-36s %7s %10s %10s\n", "Fault", "Count", "Median ms", "Worst ms" }
        $1 != kind { row(); kind = $1; n = 0 }
        { ms[++n] = $2 }
        END { row(); print NR, "faults ended on the right picture" }' | tee "$out/report.txt" || true
    judge campaign $status "$out"/guest*.log
    [ "$LENGTH$filter" != 'long*' ] || [ "$(cat "$out"/guest*/faults.tsv | wc -l)" -ge 10000 ] ||
        die "the long campaign must have at least 10,000 faults"
}

case $suite in
kunit | sanitizers | campaign) "$suite" ;;
*) die "usage: run.sh kunit|sanitizers|campaign KERNEL" ;;
esac
