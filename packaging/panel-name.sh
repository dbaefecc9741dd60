#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# panel-name.sh PANEL|BOARD: prints the name that the driver has for that panel.
#
# `make install` and `make demo` refuse a wrong name with this, as oledctl is not yet compiled.
set -euo pipefail
export LC_ALL=C

# As name_key() in oledctl's setup/names.cpp.
key() {
    local lower=${1,,}
    REPLY=${lower//[^a-wyz0-9]/}
}

key "$1"
typed=$REPLY
all=() nearest=() most=4
while read -r kind name panel; do
    [ "$kind" = panel ] || continue
    key "$name"
    [ "$REPLY" != "$typed" ] || { echo "$panel" && exit; }
    all+=("$name")
    # How many of the typed name's runs of three characters this one has.
    shared=0
    for ((at = 0; at + 3 <= ${#typed}; at++)); do
        [[ $REPLY != *"${typed:at:3}"* ]] || shared=$((shared + 1))
    done
    ((shared <= most)) || nearest=() most=$shared
    ((shared < most)) || nearest+=("$name")
done <"$(dirname "$0")/names.txt"

echo "pmoled: there is no panel or board '$1'" >&2
if [ ${#nearest[@]} != 0 ]; then
    echo "Did you mean: ${nearest[*]}"
else
    echo "Choose from: ${all[*]}"
fi | fold -s -w 78 >&2
exit 1
