#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds the sanitizer kernel from Debian's Linux 6.12 into the cache, and prints its
# directory, which is laid out like those of tools/vm/kernel.sh.
#
# It is arm64 like the stock kernel, so the same guest programs run on it, and unlike
# User Mode Linux it has a framebuffer console and can suspend.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tools/vm/lib.sh
. "$here/../../../tools/vm/lib.sh"

dir=$CACHE/kernel-sanitizers
tree=$dir/build

# Undefined behaviour is looked for in the modules built later, not in the kernel itself.
# Lockdep runs at every lock, and is much of the run time if KASAN checks it too.
kbuild() {
    env -u MAKEFLAGS -u MAKELEVEL make -s -C "$tree" -j"${JOBS:-$(nproc)}" ARCH=arm64 \
        CROSS_COMPILE=aarch64-linux-gnu- UBSAN_SANITIZE=n KASAN_SANITIZE_lockdep.o=n "$@"
}

fetch() {
    local part
    say "Fetching the source of Linux 6.12"
    rm -rf "$dir"
    unpack "$(host_suite)" "$(dpkg --print-architecture)" "$dir/package" linux-source-6.12
    mkdir "$tree"
    tar -x -I 'xz -T0' -f "$dir"/package/usr/src/linux-source-6.12.tar.xz -C "$tree" \
        --strip-components=1 --no-same-owner --exclude='*/drm/amd/include' --exclude='*/boot/dts/*/*.dts*'
    rm -r "$dir/package"
    echo 'source "Kconfig.pmoled"' >>"$tree/Kconfig"
    # These only bring the guest's files, and the driver never hands them memory.
    for part in block crypto drivers/pci drivers/virtio fs/ext4 fs/jbd2 fs/overlayfs; do
        echo 'KASAN_SANITIZE := n' >>"$tree/$part/Makefile"
    done
}

configure() {
    local lost
    cp "$here/Kconfig" "$tree/Kconfig.pmoled"
    kbuild KCONFIG_ALLCONFIG="$here/config" allnoconfig
    # Kconfig drops an option whose dependencies are not met, and says nothing.
    lost=$(grep ^CONFIG_ "$here/config" | grep -vxFf "$tree/.config" | xargs) || true
    [ -z "$lost" ] || die "this kernel cannot have $lost"
}

build() {
    [ -e "$tree/Kconfig.pmoled" ] || fetch
    configure
    say "Building the sanitizer kernel; this takes some minutes, once"
    kbuild Image modules
    kbuild INSTALL_MOD_PATH="$dir" modules_install
    cp "$tree/arch/arm64/boot/Image" "$dir/vmlinuz"
    cp "$tree/include/config/kernel.release" "$dir/release"
    cp "$tree/.config" "$dir/config"
    # vm.sh keeps its copies of the previous build's modules here.
    rm -rf "$dir/plain"
}

"$VM_DIR/host.sh" "$VM_DIR/host-packages.txt" "$here/packages.txt"
key=$(cat "$here/config" "$here/Kconfig" | digest)
if [ ! -e "$CACHE/stamps/kernel-sanitizers.$key" ]; then
    # There is one tree, which can be up to date for only one configuration.
    rm -f "$CACHE"/stamps/kernel-sanitizers.*
    cached kernel-sanitizers "$key" build >&2
fi
echo "$dir"
