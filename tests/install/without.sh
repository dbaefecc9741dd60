#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# without.sh ioctl|quirks: builds the driver with that folder switched off and deleted, and tests
# KMS, fbdev, the console and the backlight.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$VM_DIR/kernel.sh")
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r "$TOP"/{Kbuild,VERSION,drivers} "$copy"
rm -r "$copy/drivers/pmoled/$1"
"$VM_DIR/modules.sh" "$kernel/build" "$copy" "$copy/out" KCFLAGS=-Werror "CONFIG_DRM_PMOLED_${1^^}=n"

tests=('Panels/Damage.*/ssd1306_128x64_*' Flip.CompletesOnceTheFrameIsOnTheWire 'Fbcon.Text*'
    'Fbcon.Scrolls*' 'Fbdev.*Stays*' 'Fbdev.ComesBack*' 'Backlight.*' 'Modetest.*')
[ "$1" = ioctl ] || tests+=('Hold.*')
"$TOP/tests/system/run.sh" "system-without-$1" "$(IFS=:; echo "${tests[*]}")" 1 --kernel "$kernel" \
    --modules "$copy/out" --modules "$BUILD/modules/${kernel##*/}/vbus"
