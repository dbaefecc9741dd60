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

kbuild() { "$here/kbuild.sh" "$tree" "$@"; }

configure() {
    local lost
    cp "$kconfig" "$tree/drivers/gpu/drm/pmoled"
    kbuild KCONFIG_ALLCONFIG="$here/config" allnoconfig
    # Kconfig drops an option whose dependencies are not met, and says nothing.
    lost=$(grep ^CONFIG_ "$here/config" | grep -vxFf "$tree/.config" | xargs) || true
    [ -z "$lost" ] || die "this kernel cannot have $lost"
}

build() {
    # There is one tree, which can be up to date for only one configuration.
    rm -f "$CACHE"/stamps/kernel-sanitizers.*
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
tree=$("$here/source.sh")
dir=${tree%/*}
kconfig=$TOP/drivers/pmoled/Kconfig
cached kernel-sanitizers "$(cat "$here/config" "$kconfig" | digest)" build >&2
echo "$dir"
