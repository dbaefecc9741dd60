#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# other-systems.sh CHECK: the installer on machines that are no fresh Raspberry Pi OS. It changes
# nothing outside a temporary folder.
set -euo pipefail
cd "$(dirname "$0")/../../.."
dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT

fail() { echo "FAILED: $*" >&2; exit 1; }

# package NAME=VERSION: its entry for apt or dpkg.
package() { printf '%s\n' "Package: ${1%=*}" "Version: ${1#*=}" 'Architecture: all' 'Maintainer: none' 'Description: none' "$2" ''; }

# chosen KERNEL INSTALLED IN-APT: what the installer asks for, of a real apt that has only those.
chosen() (
    local name
    rm -rf "${dir:?}"/*
    mkdir -p "$dir"/{repository,var/lib/{dpkg,apt/lists/partial},var/cache/apt,etc/apt/{apt.conf,preferences,sources.list}.d}
    for name in $2; do package "$name" 'Status: install ok installed'; done >"$dir/var/lib/dpkg/status"
    for name in $3; do package "$name" $'Filename: none.deb\nSize: 1\n'"${DEPENDS:+Depends: $DEPENDS}"; done >"$dir/repository/Packages"
    echo "deb [trusted=yes] file:$dir/repository ./" >"$dir/etc/apt/sources.list"
    printf '%s\n' "Dir \"$dir\";" "Dir::State::status \"$dir/var/lib/dpkg/status\";" 'APT::Sandbox::User root;' >"$dir/apt.conf"
    export APT_CONFIG=$dir/apt.conf DPKG_ADMINDIR=$dir/var/lib/dpkg
    # shellcheck source=/dev/null
    for name in lib flavours headers; do . packaging/$name.sh; done
    # shellcheck disable=SC2317  # apt_get calls it
    as_root() { "$@" &>/dev/null; }
    choose_headers "$1"
    # shellcheck disable=SC2154
    echo "${headers[*]}"
)

expect() {
    local said
    said=$(chosen "${@:2}" 2>&1) || true
    [[ $said == "$1" || $said == "pmoled: $1, without"* ]] || fail "for ${*:2}: $said"
}

finds_the_package_of_headers() {
    local kernel=6.12.43-current-sunxi64 image=linux-image-current-sunxi64 shared=linux-headers-current-sunxi64
    command -v apt-get >/dev/null || exit 77
    expect $shared=25.8.1 $kernel $image=25.8.1 "$shared=25.8.1 $shared=25.11.2"
    expect $shared $kernel '' $shared=25.8.1
    expect "apt has no linux-headers-$kernel and no $shared=25.8.1" $kernel $image=25.8.1 $shared=25.11.2

    kernel=6.12.47+rpt-rpi-v8 image="linux-image-rpi-v8=1 linux-image-6.12.47+rpt-rpi-v8=1"
    expect "linux-headers-rpi-v8 linux-headers-$kernel" $kernel "$image" "linux-headers-rpi-v8=2 linux-headers-$kernel=1"
    # A metapackage would bring another kernel, also to a machine whose own is from no package.
    for image in "$image" linux-image-rpi-v8=1 ''; do
        DEPENDS=linux-image-6.99-rpi-v8 expect "apt has no linux-headers-$kernel" $kernel "$image" \
            'linux-headers-rpi-v8=1 linux-image-6.99-rpi-v8=1'
    done
    expect "apt has no linux-headers-6.12.999" 6.12.999 '' linux-headers-rpi-v8=1
}

# in_overlay NAME COMMAND: runs it in a root that is mounted as overlayroot does, but under that name.
# All that the root shares with this machine is read-only.
in_overlay() {
    # shellcheck disable=SC2016
    unshare --mount bash -euc '
        mount -t tmpfs ram "$0"
        mkdir "$0"/{lower,upper,work,root} "$0"/lower/{usr,etc,var,dev,proc,checkout}
        root=$0/root
        mount -t overlay -o "lowerdir=$0/lower,upperdir=$0/upper,workdir=$0/work" "$1" "$root"
        mkdir -p "$root$0"
        mount --bind "$0" "$root$0"
        for top in /usr /etc /var /dev; do mount -o bind,ro $top "$root$top"; done
        mount -o bind,ro . "$root/checkout"
        mount -t proc proc "$root/proc"
        ln -s usr/{bin,sbin,lib,lib64} "$root"
        env -u MAKEFLAGS chroot "$root" env -C /checkout $2' "$dir" "$@" 2>&1
}

refuses_a_root_that_is_overlaid_in_ram() {
    local command said
    { unshare --mount true && grep -qw overlay /proc/filesystems; } || exit 77
    # The last two are the calls of the package pmoled-dkms.
    for command in 'make '{install,uninstall} 'packaging/dkms-modules '{'install .',remove}; do
        ! said=$(in_overlay overlayroot "$command") || fail "$command succeeded"
        [[ $said == *'overlaid in RAM'*'To switch that off'* ]] || fail "$command: $said"
    done
    # Containers and the chroots of builds have this name.
    in_overlay overlay 'packaging/dkms-modules check'
}

"$1"
