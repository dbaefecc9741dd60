#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds the driver into a kernel, through its Kconfig. The sanitizer kernel's tree has a folder for
# it and is compiled already, so a copy of that tree has only the driver to compile.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/tests/stress/kernel/build.sh")
tree=$(mktemp -d "$CACHE/in-tree.XXXXXX")
trap 'rm -rf "$tree"' EXIT
trap 'exit 130' INT TERM HUP
locked kernel-sanitizers cp -a "$kernel/build/." "$tree"
cp -r "$TOP/drivers/pmoled" "$tree/drivers/gpu/drm"

mkdir -p "$OUT"
say "Building the driver into Linux $(cat "$kernel/release")"
"$TOP/tests/stress/kernel/kbuild.sh" "$tree" vmlinux 2>&1 | tee "$OUT/in-tree.warnings"
[ ! -s "$OUT/in-tree.warnings" ] || die "the build is not free of warnings"
for bus in i2c spi; do
    grep -q " pmoled_${bus}_driver_init$" "$tree/System.map" || die "the kernel has no pmoled-$bus"
done
