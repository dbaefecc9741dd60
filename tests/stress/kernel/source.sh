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
    rm -rf "$dir" "$CACHE"/stamps/kernel-sanitizers.*
    unpack "$(host_suite)" "$(dpkg --print-architecture)" "$dir/package" linux-source-6.12
    mkdir "$tree"
    tar -x -J -f "$dir"/package/usr/src/linux-source-6.12.tar.xz -C "$tree" \
        --strip-components=1 --no-same-owner --exclude='*/drm/amd/include' --exclude='*/boot/dts/*/*.dts*'
    rm -r "$dir/package"

    # The driver gets a folder, as Documentation/kernels.md describes, but no code yet.
    mkdir "$tree/drivers/gpu/drm/pmoled"
    touch "$tree/drivers/gpu/drm/pmoled/Kbuild"
    echo 'source "drivers/gpu/drm/pmoled/Kconfig"' >>"$tree/drivers/gpu/drm/Kconfig"
    echo 'obj-y += pmoled/' >>"$tree/drivers/gpu/drm/Makefile"

    # These only bring the guest's files, and the driver never hands them memory.
    for part in block crypto drivers/pci drivers/virtio fs/ext4 fs/jbd2 fs/overlayfs; do
        echo 'KASAN_SANITIZE := n' >>"$tree/$part/Makefile"
    done
}

host_install xz-utils
cached kernel-source 1 logged_step "Fetching the source of Linux 6.12" fetch
echo "$tree"
