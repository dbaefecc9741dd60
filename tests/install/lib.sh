# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian roots to chroot into. They give a Debian 12 or 13 host the same compilers, QEMU
# and checkers, and give the installers a machine that has never seen the project.

shopt -s inherit_errexit
HERE=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tools/vm/lib.sh
. "$HERE/../../tools/vm/lib.sh"

ROOTS=$CACHE/chroots
# shellcheck disable=SC2034  # for the scripts that source this
OUT=$BUILD/install

# enter ROOT [OUTSIDE:INSIDE]... -- COMMAND...: runs the command as root in ROOT.
# The mounts are in a namespace of their own, so removing a root never follows one.
enter() {
    # shellcheck disable=SC2016
    as_root unshare --mount sh -euc '
        root=$1
        shift
        mount --bind "$root" "$root"
        mount --rbind /dev "$root/dev"
        mount -t proc proc "$root/proc"
        while [ "$1" != -- ]; do
            mkdir -p "$root${1#*:}"
            mount --bind "${1%%:*}" "$root${1#*:}"
            shift
        done
        shift
        exec chroot "$root" env -i PATH=/usr/lib/ccache:/usr/sbin:/usr/bin LC_ALL=C.UTF-8 \
            HOME=/root DEBIAN_FRONTEND=noninteractive "$@"' enter "$@"
}

# base_root SUITE: prints the path of a root that has apt and no more.
base_root() {
    cached "chroot-$1" 1 make_base_root "$1" >&2
    echo "$ROOTS/$1"
}

make_base_root() {
    "$VM_DIR/host.sh" "$HERE/packages.txt"
    say "Making a Debian $1 root"
    mkdir -p "$ROOTS"
    as_root rm -rf "${ROOTS:?}/$1"
    sources "$1" | as_root mmdebstrap --quiet --mode=root --variant=apt \
        --dpkgopt=force-unsafe-io --aptopt='Acquire::Languages "none"' \
        --aptopt="$(echo 'Acquire::Retries "3";' && apt-config dump | sed -n '/::proxy/Ip')" \
        "$1" "$ROOTS/$1" -
    # No daemon that a package brings may start on this machine.
    printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$ROOTS/$1/usr/sbin/policy-rc.d"
}

# copy_root SUITE DIRECTORY: a fresh copy of the base root.
copy_root() {
    local base
    base=$(base_root "$1")
    as_root rm -rf "$2"
    as_root cp -a "$base" "$2"
    as_root cp -L /etc/resolv.conf "$2/etc/"
}

make_tools_root() {
    copy_root trixie "$ROOTS/tools"
    say "Installing compilers, QEMU and checkers in a Debian 13 root"
    sources trixie-backports | as_root tee "$ROOTS/tools/etc/apt/sources.list" >/dev/null
    enter "$ROOTS/tools" -- sh -euc 'apt-get -qq update
        apt-get -qq --no-install-recommends install "$@" >/dev/null
        apt-get clean' install "$@"
}

tools_root() {
    local packages
    mapfile -t packages < <(listed "$HERE/tools-packages.txt")
    cached chroot-tools "$(echo "${packages[@]}" | digest)" make_tools_root "${packages[@]}" >&2
}

# in_tools COMMAND...: runs it as this user in the Debian 13 root with the tools, where the
# checkout and the cache are at their usual paths.
in_tools() {
    tools_root
    enter "$ROOTS/tools" "$TOP:$TOP" "$CACHE:$CACHE" -- \
        setpriv --reuid "$(id -u)" --regid "$(id -g)" --clear-groups \
        env -C "$TOP" HOME=/tmp PMOLED_CACHE="$CACHE" CCACHE_DIR="$CACHE/ccache" CCACHE_DEPEND=1 "$@"
}

# output_in_tools COMMAND...: the same, with all that the command prints on standard output.
# What the set-up or sudo may say stays on standard error, and so is never taken for a complaint.
output_in_tools() {
    # shellcheck disable=SC2016
    in_tools sh -c 'exec env "$@" 2>&1' sh "$@"
}

# kernel_of TARGET: prints the directory of that stock kernel.
kernel_of() {
    case $1 in
    6.1-arm64) "$VM_DIR/kernel.sh" bookworm arm64 ;;
    6.12-arm64) "$VM_DIR/kernel.sh" ;;
    7.x-arm64) "$VM_DIR/kernel.sh" trixie-backports arm64 ;;
    6.12-armhf) "$VM_DIR/kernel.sh" trixie armmp armhf ;;
    6.12-amd64) "$VM_DIR/kernel.sh" trixie amd64 amd64 ;;
    *) die "the targets are 6.1-arm64, 6.12-arm64, 7.x-arm64, 6.12-armhf and 6.12-amd64" ;;
    esac
}

# stage_modules ROOT RELEASE STAGE MODULE...: copies the modules, and those they need, uncompressed.
stage_modules() {
    local file to=$3/lib/modules/$2
    mkdir -p "$to"
    modprobe -C /dev/null -d "$1" -S "$2" --show-depends -a "${@:4}" |
        while read -r _ file _; do
            [[ $file != /* ]] || xz -dcf "$file" >"$to/$(basename "${file%.xz}")"
        done
    cp "$1/lib/modules/$2"/modules.{order,builtin,builtin.modinfo} "$to"
    depmod -b "$3" "$2"
}

# noise pbm|xrgb: the same 128x64 picture in either format. No shift or flip leaves it as it was.
noise() {
    printf '%b' "$(awk -v format="$1" 'BEGIN {
        if (format == "pbm") print "P4\n128 64"
        for (i = 0; i < 128 * 64; i++) {
            state = (state * 75 + 74) % 65537
            lit = state % 7 < 3
            byte = byte % 128 * 2 + !lit
            if (format == "xrgb") printf "%s", lit ? "\\xff\\xff\\xff\\0" : "\\0\\0\\0\\0"
            else if (i % 8 == 7) printf "\\x%02x", byte
        }
    }')"
}

# For QEMU's monitor. A guest that shut down would switch the panel off, and the Pi cannot anyway.
quit_after_verdict() {
    # The newlines end this loop if QEMU has gone.
    until grep -sqaE '^guest (passed|failed)|end Kernel panic' "$1"; do echo && sleep 1 || return; done
    echo quit
}

# traced_guest DIRECTORY QEMU...: boots DIRECTORY/initramfs, whose init must draw the noise and
# print "guest passed". The bytes that QEMU saw on its I2C bus then go to the simulator.
traced_guest() {
    local dir=$1
    (cd "$dir/initramfs" && find . | cpio --quiet -o -H newc -R 0:0) >"$dir/initrd"
    rm -rf "$dir/initramfs"
    quit_after_verdict "$dir/console.txt" |
        output_in_tools timeout 900 "${@:2}" -initrd "$dir/initrd" -nodefaults -nic none -display none \
            -no-reboot -monitor stdio -serial "file:$dir/console.txt" \
            -trace i2c_event -trace i2c_send -D "$dir/qemu.trace" |
        grep -avE '^(\(qemu\) |QEMU .* monitor|ssd0303: )' || true
    rm "$dir/initrd"
    cat "$dir/console.txt"
    grep -qa '^guest passed' "$dir/console.txt" || die "the guest's checks failed"

    awk '!/addr:0x3c/ { next }
        /i2c_send/ { sub(/.*data:0x/, ""); bytes = bytes " " $1; next }
        bytes != "" { print "3c" bytes; bytes = "" }' "$dir/qemu.trace" >"$dir/trace.i2c"
    shows_noise "$dir/trace.i2c"
}

# shows_noise TRACE [OLEDSIM-OPTION]: that traffic breaks no rule, and leaves the noise on the glass.
shows_noise() {
    "$BUILD/host/bin/oledsim" "${@:2}" ssd1306-128x64 "$1" --png "$1.png" --pbm "$1.pbm"
    noise pbm | cmp - "$1.pbm" || die "the wrong picture is on the glass: $1.png"
}
