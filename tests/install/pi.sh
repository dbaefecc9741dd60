#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Boots QEMU's Raspberry Pi 3B with the kernel's own tree and our overlay. The bus driver is the
# real i2c-bcm2835; the chip on the bus only acknowledges, and the simulator gets the bytes after.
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
fdtoverlay -i "$(find "$kernel/usr" -name bcm2837-rpi-3-b.dtb -print -quit)" -o "$dir/pi.dtb" \
    "$dir/pmoled-i2c.dtbo"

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
stage_modules "$kernel" "$release" "$stage" i2c-bcm2835 \
    $(modinfo -F depends "$stage/lib/modules/$release"/*.ko | tr , '\n' | grep -v pmoled)

# With no console on the panel, the picture is the guest's alone.
traced_guest "$dir" qemu-system-aarch64 -M raspi3b -kernel "$kernel/vmlinuz" -dtb "$dir/pi.dtb" \
    -append 'console=ttyAMA0 console=ttyAMA1 loglevel=3 fbcon=map:9 maxcpus=1 cryptomgr.notests' \
    -device ssd0303,bus=i2c-bus.1,address=0x3c
