#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Keeps each suite's counts in build/results/NAME, so that they can be summed.
#
#   tally.sh record NAME PASSED FAILED [SKIPPED]
#   tally.sh run NAME COMMAND...     one test, which passes if the command does
#   tally.sh ctest NAME DIRECTORY [CTEST-ARGUMENT...]
#   tally.sh gtest NAME STATUS LOG...    GoogleTest's output, and how its program ended
#   tally.sh sum [NAME...]           prints "N passed, N failed"; by default of every suite
#   tally.sh time NAME COMMAND...    runs the command, and keeps what it took in build/times/NAME
#   tally.sh times                   prints those as a table, in the order of starting
#
# Each fails if a test failed, and a suite that ran no test counts as one failure.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"
results=$BUILD/results
mkdir -p "$results"

record() {
    local failed=$3
    [ $(($2 + $3 + ${4:-0})) != 0 ] || { echo "$1: no test ran" >&2 && failed=1; }
    echo "$2 $failed ${4:-0}" >"$results/$1"
    [ "$failed" = 0 ]
}

count() { cat "${@:2}" | grep -acE "$1" || true; }

# A line for each skipped test in GoogleTest's output or in CTest's report. The reason is what
# GTEST_SKIP() was given, or else the last line that the test printed.
explain_skips() {
    sed 's/\r$//; s/<system-out>//; s/<\/system-out>//' "$@" | awk '
        function explain(name) { print "Skipped " name ": " (reason ? reason : last) }
        /<testcase / { split($0, quoted, "\""); skipped = 0 }
        /<testcase |\[ RUN      \] / { reason = last = "" }
        /<skipped message="SKIP_/ { skipped = 1 }
        /<\/testcase>/ && skipped { explain(quoted[2]) }
        /^\[  SKIPPED \] .* ms\)/ && !(2 in quoted) { explain($4) }
        previous ~ /: Skipped$/ { reason = $0 }
        { previous = $0 }
        NF && !/^[ \t]*[[<]/ { sub(/^[ \t]+/, ""); last = $0 }' |
        sed 's/&lt;/</g; s/&gt;/>/g; s/&quot;/"/g; s/&amp;/\&/g'
}

case ${1:-} in
record) record "${@:2}" ;;
run) if "${@:3}"; then record "$2" 1 0; else record "$2" 0 1; fi ;;
ctest)
    report=$(realpath "$3")/junit.xml status=0
    : >"$report"
    ctest --test-dir "$3" --output-on-failure --timeout 300 --output-junit "$report" "${@:4}" ||
        status=$?
    passed=$(count '<testcase .*status="run"' "$report")
    skipped=$(count '<skipped message="SKIP_|<testcase .*status="disabled"' "$report")
    failed=$(($(count '<testcase ' "$report") - passed - skipped))
    explain_skips "$report"
    record "$2" "$passed" $((failed == 0 && status != 0 ? 1 : failed)) "$skipped"
    ;;
gtest)
    passed=$(count '\[       OK \] ' "${@:4}")
    skipped=$(count '\[  SKIPPED \] .* ms\)' "${@:4}")
    # A test that began and never ended has failed too.
    failed=$(($(count '\[ RUN      \] ' "${@:4}") - passed - skipped))
    explain_skips "${@:4}"
    record "$2" "$passed" $((failed == 0 && $3 != 0 ? 1 : failed)) "$skipped"
    ;;
sum)
    cd "$results"
    shift
    [ $# != 0 ] || set -- *
    for name; do cat "$name" || echo 0 1 0; done | awk '
        { passed += $1; failed += $2; skipped += $3 }
        END {
            printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
            exit failed != 0
        }'
    ;;
time)
    mkdir -p "$BUILD/times"
    TIMEFORMAT="$EPOCHSECONDS %0R %0U %0S $2"
    # A shell that stops at a failure prints no time.
    set +e
    { time "${@:3}" 2>&3 3>&-; } 3>&2 2>"$BUILD/times/$2"
    ;;
times)
    sort -n "$BUILD"/times/* | awk '
        function minutes(seconds) { return sprintf("%d:%02d", seconds / 60, seconds % 60) }
        function row(name, start, clock, cpu) { printf "%-20s %7s %7s %10s\n", name, start, clock, cpu }
        NR == 1 { first = $1; row("Minutes", "Start", "Clock", "Processor") }
        { row($5, minutes($1 - first), minutes($2), minutes($3 + $4)); cpu += $3 + $4 }
        $1 + $2 > last { last = $1 + $2 }
        END { row("All", "", minutes(last - first), minutes(cpu)) }'
    ;;
*) die "usage: tally.sh record|run|ctest|gtest|sum|time|times ..." ;;
esac
