#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the guest, whose third disk is the boot partition. For each step it leaves the files'
# checksums in /out/NAME.sums, and a line in /out/steps with the count of sectors written so far.
set -eu
boot=/boot/firmware

note() {
    echo "$1 $(awk '{ print $7 }' /sys/block/vdc/stat)" >>/out/steps
    (cd $boot && find . -type f -exec md5sum {} +) >"/out/$1.sums"
}

# step NAME SETUP-ARGUMENT...: nothing is synced here, so what a step leaves unwritten is missed.
step() {
    name=$1
    shift
    oledctl setup --no-start "$@" </dev/null >/dev/null 2>>/out/warnings.txt
    note "$name"
}

new_overlays() {
    for bus in i2c spi; do
        head -c "$1" /dev/urandom >/usr/lib/pmoled/overlays/pmoled-$bus.dtbo
    done
}

# The kernel's own timed writes would make the order a matter of chance: see testing.md.
echo 0 >/proc/sys/vm/dirty_writeback_centisecs
mkdir -p $boot /usr/lib/pmoled/overlays
mount -t vfat /dev/vdc $boot
note start

# `make install` and `make uninstall` touch the partition by these calls alone.
new_overlays 2500
step install-overlays --copy-overlays
step install-panel --replace ssd1306-128x64
step setup sh1106-128x64 --bus spi --label second
step remove --remove second
step undo --undo
new_overlays 3500
step upgrade-overlays --copy-overlays
step setup-included ssd1306-128x64 --file extra.txt

# There is room for one overlay but not for two, so neither may change.
new_overlays $(($(stat -f -c '%a * %S' $boot) * 2 / 3))
if oledctl setup --copy-overlays 2>/out/full.txt; then exit 1; fi
grep -q 'No space left' /out/full.txt
(cd $boot && find . -type f -exec md5sum {} +) | cmp - /out/setup-included.sums

step uninstall --uninstall
cmp /out/start.sums /out/uninstall.sums
