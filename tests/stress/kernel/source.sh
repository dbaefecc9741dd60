#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fetches the source of Debian's Linux 6.12 into the cache, and prints its directory.
# The sanitizer kernel is built in it, and checkpatch comes from it.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../../tools/vm/lib.sh"

dir=$CACHE/kernel-sanitizers
tree=$dir/build

fetch() {
    local part
    # Code that is never compiled: half of the tree, which would be unpacked, and later copied.
    local unused=(net sound tools/{perf,testing} arch/{alpha,m68k,mips,powerpc,s390,sh,sparc,x86}
        drivers/{accel,crypto,iio,infiniband,media,net,pinctrl,scsi,staging,usb}
        drivers/gpu/drm/{amd,i915,nouveau,radeon})
    unused=("${unused[@]/#/--exclude=linux-source-6.12/}")
    rm -rf "$dir" "$CACHE"/stamps/kernel-sanitizers.*
    unpack "$(host_suite)" "$(dpkg --print-architecture)" "$dir/package" linux-source-6.12
    mkdir "$tree"
    tar -x -J -f "$dir"/package/usr/src/linux-source-6.12.tar.xz -C "$tree" \
        --strip-components=1 --no-same-owner "${unused[@]/%//*.[chS]}" --exclude='*/boot/dts/*/*.dts*'
    rm -r "$dir/package"

    # The driver gets a folder, as Documentation/kernels.md describes, but no code yet.
    mkdir "$tree/drivers/gpu/drm/pmoled"
    touch "$tree/drivers/gpu/drm/pmoled/Kbuild"
    echo 'source "drivers/gpu/drm/pmoled/Kconfig"' >>"$tree/drivers/gpu/drm/Kconfig"
    echo 'obj-y += pmoled/' >>"$tree/drivers/gpu/drm/Makefile"

    # The driver never hands these memory.
    for part in block crypto drivers/{clk,irqchip,pci,virtio} fs/{ext4,iomap,jbd2,overlayfs,proc} \
        kernel/trace; do
        echo 'KASAN_SANITIZE := n' >>"$tree/$part/Makefile"
    done

    # The detectors' own code runs at every lock and allocation, and is most of the run time.
    for part in kernel/{locking,rcu} mm/kasan; do
        echo 'ccflags-y += -O2' >>"$tree/$part/Makefile"
    done
    for part in arch/arm64/kernel/{return_address,stacktrace} kernel/{locking/lockdep,stacktrace} \
        lib/{debugobjects,stackdepot} mm/{kmemleak,slub}; do
        printf '%s\n' "CFLAGS_${part##*/}.o += -O2" "KASAN_SANITIZE_${part##*/}.o := n" \
            >>"$tree/${part%/*}/Makefile"
    done
}

host_install xz-utils
cached kernel-source 2 logged_step "Fetching the source of Linux 6.12" fetch
echo "$tree"
