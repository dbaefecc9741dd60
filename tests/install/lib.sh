# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian roots to chroot into. They give a Debian 12 or 13 host the same compilers, QEMU
# and checkers, and give the installers a machine that has never seen the project.

shopt -s inherit_errexit
HERE=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tests/rig/lib.sh
. "$HERE/../rig/lib.sh"

ROOTS=$CACHE/chroots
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
    host_install mmdebstrap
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
        env -C "$TOP" PMOLED_CACHE="$CACHE" CCACHE_DIR="$CACHE/ccache" "$@"
}

# kernel_of TARGET: prints the directory of that stock kernel.
kernel_of() {
    case $1 in
    6.1-arm64) "$RIG/kernel.sh" bookworm arm64 ;;
    6.12-arm64) "$RIG/kernel.sh" ;;
    7.x-arm64) "$RIG/kernel.sh" trixie-backports arm64 ;;
    6.12-armhf) "$RIG/kernel.sh" trixie armmp armhf ;;
    6.12-amd64) "$RIG/kernel.sh" trixie amd64 amd64 ;;
    *) die "the targets are 6.1-arm64, 6.12-arm64, 7.x-arm64, 6.12-armhf and 6.12-amd64" ;;
    esac
}
