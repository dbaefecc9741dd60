#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds a directory of kernel modules outside the source tree.
#
#   modules.sh HEADERS SOURCE OUTPUT [MAKE-ARGUMENT...]
#
# SOURCE has the Kbuild file. If it is the top of this project, only the driver is taken.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

headers=$(realpath "$1")
source=$(realpath "$2")
mkdir -p "$3"
output=$(realpath "$3")
parts=(.)
[ "$source" != "$(realpath "$TOP")" ] || parts=(Kbuild VERSION drivers)

# Before 6.13 Kbuild writes beside the sources, so it gets a tree of links to them.
find "$output" -xtype l -delete
(
    cd "$source"
    find "${parts[@]}" -type f ! -name '*.o' ! -name '*.ko' ! -name '*.mod*' ! -name '.*' \
        ! -name Module.symvers ! -name modules.order ! -name '*.cpp' |
        while read -r file; do
            [ ! -L "$output/$file" ] || continue
            # What a build in the source tree generated is for another kernel.
            ! git check-ignore -q "$file" 2>/dev/null || continue
            mkdir -p "$output/$(dirname "$file")"
            ln -sf "$source/$file" "$output/$file"
        done
)

target=()
if grep -qx CONFIG_ARM64=y "$headers/.config" && [ "$(uname -m)" != aarch64 ]; then
    target=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
fi
# Variables given to the project's own make are not meant for Kbuild.
env -u MAKEFLAGS -u MAKELEVEL make -s -j"${JOBS:-$(nproc)}" -C "$headers" M="$output" \
    "${target[@]}" W=1 CONFIG_DEBUG_INFO_BTF_MODULES= "${@:4}" modules
