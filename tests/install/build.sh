#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds the modules for one of Debian's kernels, and fails on any warning at W=1 or if
# a module of that kernel answers to an alias of ours.
#
#   build.sh TARGET [SOURCE]    TARGET: see kernel_of in lib.sh. SOURCE: by default the driver.
#
# They go to build/install/TARGET/NAME, where NAME is "driver" or SOURCE's last component.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$(kernel_of "${1:-}")
out=$OUT/$1/$(basename "${2:-driver}")

# Debian's modpost takes a pointer in a device table to be as wide as its own, so a 32-bit
# module needs the 32-bit program. It is the only part of the build that is emulated.
fetch_arm_modpost() {
    local dir=$kernel/arm-modpost
    unpack trixie armhf "$dir/all" "$(basename "$kernel"/usr/lib/linux-kbuild-*)"
    unpack trixie amd64 "$dir/all" qemu-user
    mv "$dir"/all/usr/{bin/qemu-arm,lib/linux-kbuild-*/scripts/mod/modpost.real-lsb-32} "$dir"
    rm -r "$dir/all"
    # shellcheck disable=SC2016
    printf '%s\n' '#!/bin/sh' \
        'exec "${0%/*}/qemu-arm" -L /usr/arm-linux-gnueabihf "$0.real-lsb-32" "$@"' >"$dir/modpost"
    chmod +x "$dir/modpost"
}

case $1 in
*-armhf)
    [ -x "$kernel/arm-modpost/modpost" ] || locked arm-modpost fetch_arm_modpost
    target=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf- "MODPOST=$kernel/arm-modpost/modpost")
    ;;
*-amd64) target=(ARCH=x86 CROSS_COMPILE=x86_64-linux-gnu-) ;;
*) target=() ;;
esac

say "Building ${out##*/} for Linux $(cat "$kernel/release")"
mkdir -p "$out"
# A silent build prints only warnings, and those of modpost and objtool do not stop it.
# No BTF is made, so there is no pahole for Kbuild to compare with its own.
output_in_tools JOBS="${JOBS:-$(nproc)}" "$VM_DIR/modules.sh" "$kernel/build" \
    "$(realpath "${2:-$TOP}")" "$out" KCFLAGS=-Werror CONFIG_PAHOLE_VERSION=0 "${target[@]}" |
    tee "$out.log"
if [ -s "$out.log" ]; then
    # Or the next run would find them up to date, and say nothing.
    find "$out" \( -name '*.o' -o -name Module.symvers \) -delete
    die "the build for $1 is not free of warnings"
fi

# A device announces one of our aliases, with a name and type in place of the stars.
find "$out" -name '*.ko' -exec modinfo -F alias {} + | sed 's/N\*T\*/NdisplayT(null)/; /\*/d' |
    while read -r alias; do
        rival=$(modprobe -C /dev/null -d "$kernel" -S "$(cat "$kernel/release")" -qR "$alias" || true)
        [ -z "$rival" ] || die "the kernel's own $rival would be loaded for $alias too"
    done
