#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Boots QEMU's Raspberry Pi 3B with the kernel's own tree and our overlays, for a panel on I2C and
# one on SPI. The bus drivers are the real i2c-bcm2835 and spi-bcm2835. The chip on the I2C bus only
# acknowledges and SPI has none, so the simulator gets the bytes afterwards, from QEMU's trace.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$(kernel_of 6.12-arm64)
release=$(cat "$kernel/release")
root=$("$VM_DIR/root.sh" "$(host_suite)" "$HERE/guest-packages.txt")
"$HERE/build.sh" 6.12-arm64
dir=$OUT/pi
stage=$dir/initramfs
rm -rf "$dir"
mkdir -p "$dir"

"$TOP/dt-bindings/overlays/build.sh" "$dir"
fdtput -t s "$dir/pmoled-i2c.dtbo" /fragment@0/__overlay__/display@3c label front
fdtput -t s "$dir/pmoled-spi.dtbo" /fragment@0/__overlay__/display@0 label back
# Unlike the firmware, libfdt would put this phandle over the panel's, which the next fragment targets.
fdtput -d "$dir/pmoled-spi.dtbo" /fragment@1/__overlay__ phandle
cp "$(find "$kernel/usr" -name bcm2837-rpi-3-b.dtb -print -quit)" "$dir/base.dtb"
# Raspberry Pi's own trees have this alias, and GPIO 8 as an active-low chip select.
spi=/soc/spi@7e204000
fdtput -t s "$dir/base.dtb" /aliases spi0 $spi
fdtput "$dir/base.dtb" $spi cs-gpios "$(fdtget "$dir/base.dtb" /soc/gpio@7e200000 phandle)" 8 1
# QEMU's SPI host hangs the guest unless it is polled: hence no DMA here, and polling_limit_us below.
fdtput -d "$dir/base.dtb" $spi dmas dma-names
fdtoverlay -i "$dir/base.dtb" -o "$dir/pi.dtb" "$dir"/pmoled-{i2c,spi}.dtbo

cp -a "$root/tree" "$stage"
rm -rf "$stage"/usr/{share/perl*,lib/*/{gconv,perl*}}
cp "$HERE/guest/common.sh" "$stage"
cp "$HERE/guest/pi-init" "$stage/init"
printf '%s\n' root:x:0: video:x:44: >"$stage/etc/group"
install -D -t "$stage/etc/udev/rules.d" -m 644 "$TOP/packaging/72-pmoled.rules"
noise xrgb >"$stage/noise.xrgb"

mkdir -p "$stage/lib/modules/$release"
find "$OUT/6.12-arm64/driver" -name '*.ko' \
    -exec aarch64-linux-gnu-objcopy --strip-debug {} \; -exec cp {} "$stage/lib/modules/$release" \;
# shellcheck disable=SC2046
stage_modules "$kernel" "$release" "$stage" i2c-bcm2835 spi-bcm2835 \
    $(modinfo -F depends "$stage/lib/modules/$release"/*.ko | tr , '\n' | grep -v pmoled)

# With no console on the panels, the picture is the guest's alone.
# All four processors start, as one that is left out spins, and takes a whole core of this machine.
traced_guest "$dir" qemu-system-aarch64 -M raspi3b -kernel "$kernel/vmlinuz" -dtb "$dir/pi.dtb" \
    -append 'console=ttyAMA0 console=ttyAMA1 loglevel=3 fbcon=map:9 cryptomgr.notests
             mitigations=off nokaslr norandmaps audit=0 lsm= init_on_alloc=0
             spi_bcm2835.polling_limit_us=100000000' \
    -device ssd0303,bus=i2c-bus.1,address=0x3c -trace memory_region_ops_write
awk -f "$HERE/pi-spi.awk" "$dir/qemu.trace" >"$dir/trace.spi"
shows_noise "$dir/trace.spi" --kernel-log
