#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the scripts behind `make demo` and `make test` print.
#
#   output_test.sh CHECK
# shellcheck disable=SC2016,SC2317  # the dollars are for other shells; checks are called by name
set -euo pipefail
top=$(realpath "$(dirname "$0")/../../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A copy, so that its logs and results are its own.
cd "$top"
cp --parents tools/vm/{lib,step,host}.sh tests/{all,support/tally,install/lib,install/run}.sh "$work"
cd "$work"
export PMOLED_CACHE=$work/cache

printed() { diff -u <(printf '%s\n' "$@") out; }

fails_with() {
    local status=0
    "${@:2}" >out 2>&1 || status=$?
    [ $status = "$1" ]
}

a_step_is_one_line() {
    tools/vm/step.sh "The guest's part" sh -c 'seq 500; echo "a.c:1:2: warning: odd" >&2' >out 2>&1
    printed "==> The guest's part" "a.c:1:2: warning: odd"
    [ "$(wc -l <build/logs/the-guests-part.log)" = 501 ]
}

a_failed_step_shows_errors_and_names_its_log() {
    fails_with 3 tools/vm/step.sh Building sh -c 'seq 9; echo "a.c:1:2: error: no"; seq 99; exit 3'
    printed "==> Building" "a.c:1:2: error: no" {70..99} \
        "==> Building failed. The whole log is $work/build/logs/building.log"
}

a_step_stops_at_the_first_failure() {
    fails_with 1 bash -ec '. tools/vm/lib.sh; fetch() { false; touch went-on; }
        cached thing 1 logged_step Fetching fetch'
    [ ! -e went-on ] && [ ! -e cache/stamps/thing.1 ]
}

a_terminal_gets_progress() {
    TERM=xterm script -qfec 'tools/vm/step.sh Building timeout 60 sh -c \
        "echo [1/2] first; until grep -q s:.*first screen; do sleep 0.1; done"' /dev/null >screen
    grep -qP '\r\e\[K +\d+ s: \[1/2\] first\r\e\[K$' screen
}

sudo_is_seen_and_apt_is_not() {
    mkdir bin
    printf '#!/bin/sh\n%s\n' 'echo 1000' >bin/id
    printf '#!/bin/sh\n%s\n' '[ -e asked ] || echo Password: >&2; touch asked; "$@"' >bin/sudo
    printf '#!/bin/sh\n%s\n' 'echo "apt-get $*"' >bin/apt-get
    chmod +x bin/*
    echo bash not-installed >list
    PATH=$work/bin:$PATH tools/vm/host.sh list >out 2>&1
    printed "==> This machine lacks not-installed" Password: "==> Installing packages"
    grep -q 'install not-installed$' build/logs/installing-packages.log
}

the_set_up_is_not_taken_for_a_tools_output() {
    bash -ec '. tests/install/lib.sh
        tools_root() { say "Making a root"; }
        enter() { while [ "$1" != env ]; do shift; done; "$@"; }
        output_in_tools WORD=odd sh -c "echo warning: \$WORD >&2"' >out 2>err
    printed "warning: odd"
    grep -q "Making a root" err
}

# Each suite here passes if Ctrl-C would reach it, but for one that breaks before its first test.
a_broken_suite_fails_the_run_and_stops_no_other() {
    mkdir -p bin tests/stress/kernel
    ln -sf /bin/true tools/vm/host.sh
    ln -s /bin/true tests/stress/kernel/build.sh
    ln -s /bin/true bin/sudo
    install /dev/stdin bin/make <<'END'
#!/bin/bash
[ "${*: -1}" != fuzz ] && tests/support/tally.sh run "${CHECKS:-${*: -1}}" test -z "$(trap -p INT)"
END
    PATH=$work/bin:$PATH CHECKS='' fails_with 1 tests/all.sh
    tail -n 2 out | xargs | grep -xE '[0-9]+ passed, 0 failed all.sh: these failed: fuzz'
    [ -e build/results/binding ]
    tests/support/tally.sh times | grep -E '^fuzz( +[0-9]+:[0-9]{2}){3}$'
}

google_test_output() {
    printf '%s\n' '[ RUN      ] A.Skips' 'a_test.cpp:7: Skipped' 'no <fbcon> & no "tty"' \
        '[  SKIPPED ] A.Skips (1 ms)' '[ RUN      ] A.Passes' '[       OK ] A.Passes (2 ms)' \
        '[  SKIPPED ] 1 test, listed below:' '[  SKIPPED ] A.Skips'
}

skipped_system_tests_say_why() {
    google_test_output >log
    { tests/support/tally.sh gtest system 0 log && tests/support/tally.sh sum; } >out
    printed 'Skipped A.Skips: no <fbcon> & no "tty"' '1 passed, 0 failed, 1 skipped'
}

skipped_host_tests_say_why() {
    google_test_output >log
    cat >CTestTestfile.cmake <<'END'
add_test(A.Skips head -n 4 log)
set_tests_properties(A.Skips PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)
add_test(Script sh -c "echo starting; echo no compiler; exit 77")
set_tests_properties(Script PROPERTIES SKIP_RETURN_CODE 77)
add_test(Passes true)
END
    { tests/support/tally.sh ctest host . --quiet && tests/support/tally.sh sum; } >out
    printed 'Skipped A.Skips: no <fbcon> & no "tty"' 'Skipped Script: no compiler' \
        '1 passed, 0 failed, 2 skipped'
}

"$1"
