#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# panel-name.sh PANEL|BOARD: prints the name that the driver has for that panel.
#
# `make install` and `make demo` refuse a wrong name with this, as oledctl is not yet compiled.
# It only looks the name up in names.txt, and leaves guessing at misspellings to oledctl.
set -euo pipefail
export LC_ALL=C

ignored='[^a-wyz0-9]' typed=${1,,} all='' longer='' hint=''
typed=${typed//$ignored/}
while read -r kind name rest; do
    key=${name//$ignored/}
    [[ $kind != other || $typed != *"$key"* ]] || hint=$rest
    [ "$kind" = panel ] || continue
    [ "$key" != "$typed" ] || { echo "$rest" && exit; }
    [[ ${#typed} -le 2 || $key != *"$typed"* ]] || longer+=" $name"
    all+=" $name"
done <"$(dirname "$0")/names.txt"

hint=${hint:-${longer:+Did you mean:$longer}}
printf '%s\n' "pmoled: there is no panel or board '$1'" "${hint:-Choose from:$all}" >&2
exit 1
