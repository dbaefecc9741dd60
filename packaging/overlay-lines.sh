#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# overlay-lines.sh PANEL [BUS [PARAMETER,...]]: prints the config.txt lines for a panel.
#
# The firmware drops a line's end, or a parameter that it cannot use, with no message that a
# user would see. So what can be known to be wrong is refused here.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

LC_ALL=C
LIMIT=98
panel=$1 bus=${2:-i2c}
common=dt-bindings/overlays/pmoled-parameters.dtsi

panels=$(sed -n "s/^\([a-z0-9-]*\)='.*/\1/p" $common)
[[ $'\n'$panels$'\n' == *$'\n'"$panel"$'\n'* && $panel != *$'\n'* ]] ||
    die "there is no panel '$panel'. The panels are:"$'\n'"$(xargs <<<"$panels" | fold -s -w 78)"

words=("panel=$panel")
case $bus in
i2c | spi) ;;
spi3) bus=spi words+=(3wire) ;;
*) die "there is no bus '$bus'. BUS is i2c, spi or spi3." ;;
esac
overlay=pmoled-$bus
parameters=$(sed -n 's/^\s*\([a-z0-9_]*\) = <\(&[a-z]*\|0\)>, "/\1 /p' \
    "dt-bindings/overlays/$overlay.dts" $common | grep -v '^panel ')

# allowed NAME: the values that the parameter takes, as "a|b", "LOW..HIGH" or "0|LOW..HIGH".
allowed() {
    case $bus:$1 in
    i2c:bus) echo '0|1|2|3|4|5|6|10|11|gpio' ;;
    spi:bus) echo '0|1|2|3|4|5|6' ;;
    *:address) echo '0x3c|0x3d|0x3C|0x3D' ;;
    *:cs) echo '0|1|2' ;;
    *:rotate) echo '0|90|180|270' ;;
    *:conversion) echo 'brightest|luma|dither' ;;
    *:com_layout) echo 'sequential|alternate|sequential-swapped|alternate-swapped' ;;
    *:speed) echo 1000..125000000 ;;
    *:*_pin) echo 0..53 ;;
    *:max_msg) echo 2..140 ;;
    *:width | *:height) echo 1..160 ;;
    *:*_offset) echo 0..159 ;;
    *:*_mm | *:contrast | *:clock | *:precharge | *:vcomh) echo 0..255 ;;
    *:refresh_ms) echo '0|100..3600000' ;;
    *:*_ms) echo '0|100..86400000' ;;
    *:shift_px) echo '1|2' ;;
    *) echo 'on|off' ;;
    esac
}

# accepts ALLOWED VALUE
accepts() {
    local choice
    for choice in ${1//|/ }; do
        if [[ $choice != *..* ]]; then
            [ "$2" != "$choice" ] || return 0
        elif [[ $2 =~ ^(0|[1-9][0-9]{0,9}|0x[0-9a-fA-F]{1,8})$ ]]; then
            (($2 < ${choice%..*} || $2 > ${choice#*..})) || return 0
        fi
    done
    [[ $1 == 'on|off' && $2 =~ ^(0|1|yes|no|true|false)$ ]]
}

number=
IFS=$', \t\r\n' read -rd '' -a given <<<"${3:-}" || true
for word in "${given[@]}"; do
    [ -n "$word" ] || continue
    name=${word%%=*}
    [[ $word == *=* ]] && value=${word#*=} || value=on
    cut -d' ' -f1 <<<"$parameters" | grep -qxF -e "$name" ||
        die "$overlay has no parameter '$name'. Its parameters are:"$'\n'"$(
            cut -d' ' -f1 <<<"$parameters" | sort | xargs | fold -s -w 78)"
    if [ "$name" = label ]; then
        [[ $word =~ ^label=[A-Za-z0-9_][A-Za-z0-9_.-]{0,30}$ ]] ||
            die "'$word' will not do: a label is 1 to 31 letters, digits, '_', '.' or '-'"
    else
        accepts "$(allowed "$name")" "$value" ||
            die "'$word' will not do: $name is $(allowed "$name" | sed 's/|/ or /g; s/\.\./ to /')"
    fi
    [ "$name" != bus ] || number=$value
    words+=("$word")
done

# The overlay enables its bus too, but I2C 0 is behind a multiplexer that only this reaches.
case $bus:$number in
i2c: | i2c:1) echo dtparam=i2c_arm=on ;;
i2c:0) echo dtparam=i2c_vc=on ;;
spi: | spi:0) echo dtparam=spi=on ;;
esac

line=dtoverlay=$overlay
for word in "${words[@]}"; do
    # One character is left for the carriage return of a CRLF file.
    if ((${#line} + 1 + ${#word} < LIMIT)); then
        line+=,$word
    else
        echo "$line"
        line=dtparam=$word
    fi
done
echo "$line"
