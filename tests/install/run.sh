#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [NAME...]: runs these checks, by default all, JOBS at a time. Logs go to build/install.
# run.sh --list: prints their names.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

# The longest first, so that the lanes end together.
ALL=(clean-deb clean-make boot-7.x-arm64 boot-6.1-arm64 pi in-tree build-6.12-armhf build-6.12-amd64
    without-ioctl without-quirks binding)

check() {
    local command log=$OUT/$1.log
    case $1 in
    clean-*) command=(clean-root.sh "${1#*-}") ;;
    boot-* | build-* | without-*) command=("${1%%-*}.sh" "${1#*-}") ;;
    *) command=("$1.sh") ;;
    esac
    say "Starting $1"
    SECONDS=0
    if JOBS=1 "$TOP/tests/support/tally.sh" run "install-$1" "$HERE/${command[0]}" "${command[@]:1}" &>"$log"; then
        say "Passed $1 in $SECONDS s"
    else
        tail -n 60 "$log" >&2
        say "FAILED $1: see ${log#"$TOP"/}"
    fi
}

[ "${1:-}" != --list ] || exec echo "${ALL[@]}"
[ $# != 0 ] || set -- "${ALL[@]}"
for name; do
    [[ " ${ALL[*]} " == *" $name "* ]] || die "there is no check '$name'. The checks are: ${ALL[*]}"
    rm -f "$BUILD/results/install-$name"
done
[ "$(dpkg --print-architecture)" = amd64 ] || die "these checks need an x86-64 machine"
# Any password is asked for now, rather than from behind a log.
as_root true
"$VM_DIR/host.sh" "$HERE/packages.txt"
mkdir -p "$OUT"

for name; do
    while [ "$(jobs -pr | wc -l)" -ge "${JOBS:-1}" ]; do wait -n || true; done
    check "$name" &
done
wait
"$TOP/tests/support/tally.sh" sum "${@/#/install-}"
