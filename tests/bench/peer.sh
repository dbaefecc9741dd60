#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds the kernel's own ssd130x driver, which stock kernels leave out, from Debian's source of
# the same series. It stays in the cache. Prints the directory of the modules.
#
#   peer.sh KERNEL    a directory from kernel.sh
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

kernel=$(realpath "$1")
release=$(cat "$kernel/release")
package=linux-source-$(cut -d. -f1,2 <<<"$release")
dir=$CACHE/ssd130x-$release

build() {
    say "Fetching ssd130x from $package"
    rm -rf "$dir"
    unpack "$(host_suite)" arm64 "$dir/package" "$package"
    mkdir "$dir/source"
    tar -x -f "$dir/package/usr/src/$package.tar.xz" -C "$dir/source" --strip-components=5 \
        --no-same-owner "$package/drivers/gpu/drm/solomon"
    rm -r "$dir/package"
    say "Building ssd130x"
    "$VM_DIR/modules.sh" "$kernel/build" "$dir/source" "$dir/modules" \
        CONFIG_DRM_SSD130X=m CONFIG_DRM_SSD130X_I2C=m CONFIG_DRM_SSD130X_SPI=m >&2
}

cached "ssd130x-$release" 1 build
echo "$dir/modules"
