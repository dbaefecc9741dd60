#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# manual_test.sh OLEDCTL SOURCE-DIRECTORY
# The man page in the repository is up to date, and completion offers the same commands and options.
set -u
oledctl=$1
page=$(sed 's/\\-/-/g' "$2/oledctl.1")
# shellcheck source=tools/oledctl/oledctl.bash
. "$2/oledctl.bash"

status=0
fail() { echo "$*" >&2; status=1; }

"$oledctl" --man-page | diff "$2/oledctl.1" - >&2 || fail "oledctl.1 is stale: run 'make man-page'"

completions() {
    COMP_WORDS=("$oledctl" "$@")
    COMP_CWORD=$#
    _oledctl "$oledctl"
    echo "${COMPREPLY[*]}"
}

expect() {
    local got
    got=$(completions "${@:2}")
    [ "$got" = "$1" ] || fail "'${*:2}' completes to '$got', not '$1'"
}

options_in() { grep -oE -- '--[a-z0-9][a-z0-9-]*' | grep -vxE -- '--(device|help)' | sort -u | xargs; }

commands=$(completions '')
[ "$commands" = "$(sed -n 's/^\.SS \([a-z][a-z-]*\).*/\1/p' <<<"$page" | xargs)" ] ||
    fail "the man page's commands are not: $commands"
for command in $commands; do
    help=$("$oledctl" "$command" --help) || fail "$command --help fails"
    grep -A9 '^Examples:' <<<"$help" | grep -q "oledctl $command" || fail "$command has no example"
    offered=$(completions "$command" -- | options_in)
    documented=$(sed -n "/^\.SS $command\( \|$\)/,/^\.S[SH] /p" <<<"$page" | grep -A1 -E '^\.T[PQ]' | options_in)
    [ "$offered" = "$documented" ] || fail "$command has '$offered'; its man page has '$documented'"
done

expect 'scroll' scr
expect 'up up-left up-right' -d left scroll up
expect 'on off' --device = left power o
expect '--speed' scroll left --sp
expect '' scroll left --speed ''
expect '1 2' burn-in --shift-pixels =
expect '0x3c 0x3d' probe -a ''
expect '6x12' console on --font 6
expect 'contain cover' show --fit = co
expect "$2/oledctl.1" show "$2/oledctl.1"
expect '' text -- --si
exit $status
