#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make test-all`: every suite, three at a time, so that one's downloads and waits are filled by
# another's compiling. A suite's output is printed when it ends, and kept in build/logs/suites.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"
cd "$TOP"

LANES=3
GUEST_BUILDS=(system-build stress-build systemd-build programs-build terminal-build overlays-build)
logs=$BUILD/logs/suites
# What was given to make is in the environment too.
unset MAKEFLAGS MAKELEVEL
export JOBS=$(((${JOBS:-$(nproc)} + 1) / 2))

# suite NAME COMMAND...
suite() {
    local verdict=Passed
    say "Starting $1"
    tests/support/tally.sh time "$@" &>"$logs/$1.log" || verdict=FAILED
    [ $verdict = Passed ] || echo "$1" >>"$logs/failed"
    flock "$logs" cat "$logs/$1.log"
    say "$verdict $1"
}

# start COMMAND...: in the background, once a lane is free.
start() {
    while [ "$(jobs -pr | wc -l)" -ge $LANES ]; do wait -n || true; done
    "$@" &
}

# The suites share these builds, so none may bring one up to date while another reads it.
builds=(host-build simulator-build guest modules "${GUEST_BUILDS[@]}")
make_built=(make --keep-going "${builds[@]/#/--old-file=}")

# `make demo` installs the guest's programs afresh, so no other guest may start beside it.
guest_lane() {
    suite guest-build make --keep-going "${GUEST_BUILDS[@]}"
    suite demo "${make_built[@]}" test-demo
}

host_lane() {
    suite host-build make host-build
    suite host-test "${make_built[@]}" host-test
    suite fuzz make fuzz
}

rm -rf "$logs"
mkdir -p "$logs"
# Any password is asked for now, and no package arrives in the middle of a build.
as_root true
"$VM_DIR/host.sh" "$VM_DIR/host-packages.txt" tests/{fuzz,install,power-cut,stress/kernel}/packages.txt

start suite sanitizer-kernel tests/stress/kernel/build.sh
start guest_lane
guest=$!
start host_lane
wait "$guest" $!

# The longest first, so that the lanes end together.
read -ra checks < <(tests/install/run.sh --list)
for check in "${checks[@]:0:2}"; do
    start suite "$check" env CHECKS="$check" "${make_built[@]}" test-install
done
start suite system env GUESTS=2 "${make_built[@]}" system-test
start suite sanitizers "${make_built[@]}" kunit sanitizer-test
start suite programs "${make_built[@]}" test-programs
start suite systemd "${make_built[@]}" test-systemd
start suite terminal "${make_built[@]}" test-terminal
start suite power-cut "${make_built[@]}" test-power-cut
start suite campaign "${make_built[@]}" short-campaign
for check in "${checks[@]:2}"; do
    start suite "$check" env CHECKS="$check" "${make_built[@]}" test-install
done
start suite overlays "${make_built[@]}" test-overlays
wait

tests/support/tally.sh sum
[ ! -e "$logs/failed" ] || die "these failed: $(xargs <"$logs/failed")"
