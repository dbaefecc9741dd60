#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The host's side of `make demo` and `make shell`, whose variables it takes from the environment.
#
#   demo.sh demo|shell [VM-OPTION...]
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=packaging/settings.sh
. "$TOP/packaging/settings.sh"

mode=$1
shift
read_settings "$mode" 'RUN|SHARE|VM|KERNEL|FILES'
work=$(mktemp -d "$BUILD/demo.XXXXXX")
rows=0 columns=0 vm=
if [ -t 1 ] && [ "${TERM:-dumb}" != dumb ]; then
    read -r rows columns < <(stty size <&2 2>/dev/null || stty size </dev/tty)
fi

# shellcheck disable=SC2317  # the trap calls it
finish() {
    if [ -n "$vm" ]; then
        kill "$vm" 2>/dev/null || true
        wait "$vm" || true
    fi
    # The guest may have had no chance to give the top of the terminal back.
    [ "$rows" = 0 ] || printf '\0337\033[r\0338'
    rm -rf "$work"
}
trap finish EXIT
trap 'exit 130' INT TERM HUP

# As files, so that no shell but the guest's ever reads the user's text.
mkdir "$work/in"
printf '%s' "$("$TOP/packaging/panel-name.sh" "${PANEL:-ssd1306-128x64}")" >"$work/in/panel"
printf '%s' "${BUS:-i2c}" | tr '[:upper:]' '[:lower:]' >"$work/in/bus"
printf '%s\n' "${settings[@]}" >"$work/in/settings"
printf '%s' "${TERM:-dumb}" >"$work/in/term"
if [ "$mode" = shell ]; then
    printf 'echo "The panel is /dev/dri/card0, /dev/fb0 and /dev/tty1.%s Leave with exit."; sh -i; :' \
        "${SHARE:+ Your files are in /share.}" >"$work/in/run"
    set -- "$@" --interactive
else
    printf '%s' "${RUN:-$(cat "$VM_DIR/guest/tour.sh")}" >"$work/in/run"
fi
[ -z "${SHARE:-}" ] || set -- "$@" --share "${SHARE/#\~\//$HOME/}"

rm -f "$BUILD/demo.png"
say "Starting the guest"
"$VM_DIR/vm.sh" --timeout 0 --copy "$work/in:/vm/demo" --out "$work/out" \
    --copy "$BUILD/guest/bin/pmoled-demo:/usr/bin/pmoled-demo" "$@" \
    "pmoled-demo /vm/demo $rows $columns" <&0 &
vm=$!
status=0
wait "$vm" || status=$?
vm=

if [ -e "$work/out/demo.png" ]; then
    [ "$rows" != 0 ] || cat "$work/out/demo.txt" >&2
    mv "$work/out/demo.png" "$BUILD/demo.png"
    say "The picture is in build/demo.png"
fi
exit "$status"
