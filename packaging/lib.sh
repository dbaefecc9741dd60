# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the scripts of `make install`, `make uninstall` and `make deb` share.

shopt -s inherit_errexit nullglob
umask 022
# The variables given to our make must not reach the makes that CMake and DKMS run.
unset MAKEFLAGS MAKELEVEL
PATH=$PATH:/usr/sbin:/sbin
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# shellcheck disable=SC2034  # for the scripts that source this
VERSION=$(cat VERSION)
DESTDIR=${DESTDIR:+$(realpath -m -- "$DESTDIR")}
PREFIX=${PREFIX:-/usr/local}
STAGE=build/stage

# shellcheck source=packaging/record.sh
. packaging/record.sh
# shellcheck source=packaging/user-files.sh
. packaging/user-files.sh

say() { echo "==> $*"; }
die() { echo "pmoled: $*" >&2; exit 1; }

# dpkg-query prints a line for each architecture that has the package.
installed() { dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -x installed >/dev/null; }

# needs FIELD: the packages that debian/control has in that field, for any binary package.
needs() {
    awk -v field="$1:" '/^[^ ]/ { inside = $1 == field; next } inside' packaging/debian/control |
        sed -n 's/^ \([a-z][a-z0-9+.-]*\).*/\1/p' | grep -v -e 'pmoled' -e '^debhelper' -e '^dh-'
}

build_packages() { echo g++ make && needs Build-Depends; }

# lacking PACKAGE...: those that are not installed.
lacking() {
    local package
    for package; do installed "$package" || echo "$package"; done | sort -u
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_get() {
    # What dkms recommends includes the headers of a kernel that a Pi does not run.
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y --no-install-recommends \
        -o DPkg::Lock::Timeout=600 "$@"
}

# One of apt's sources may fail, and the packages still come from the others.
apt_update() {
    [ -n "${apt_is_updated:-}" ] || apt_get update || true
    apt_is_updated=yes
}

available() { apt-get --simulate install "$1" >/dev/null 2>&1; }

# install_packages PACKAGE...: installs those that are missing. Headers that apt lacks are left out.
install_packages() {
    local package missing=() options=() wanted
    command -v apt-get >/dev/null || { say "No apt here: see Documentation/install.md for what is needed" && return; }
    wanted=$(lacking "$@")
    [ -n "$wanted" ] || return 0
    apt_update
    for package in $wanted; do
        [[ $package == linux-headers-* ]] && ! available "$package" || missing+=("$package")
    done
    [ ${#missing[@]} != 0 ] || return 0
    say "Installing ${missing[*]}"
    # Headers that are named with their version may have to replace newer ones.
    [[ ${missing[*]} != *=* ]] || options=(--allow-downgrades)
    apt_get --no-remove "${options[@]}" install "${missing[@]}"
    missing=("${missing[@]%%=*}")
    record "${missing[@]/#/package }"
}

# Fills STAGE. It runs as the checkout's owner, so that sudo leaves no file that they cannot change.
build() {
    local owner=()
    # After a `sudo make`, only root can write in build/.
    [ "$(id -u)" != 0 ] || [ -O . ] || [ -O build ] || [ -O build/native ] ||
        owner=(setpriv --reuid "$(stat -c %u .)" --regid "$(stat -c %g .)" --clear-groups
            env -u XDG_CACHE_HOME "HOME=$PWD/build")
    say "Building oledctl and the overlays"
    PREFIX=$PREFIX "${owner[@]}" packaging/stage.sh $STAGE
}

need_root() {
    [ -n "$DESTDIR" ] || [ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
}

# lock DIRECTORY: waits until no other of these scripts has locked it, and holds it until this one ends.
lock() {
    local file
    exec {file}<"$1"
    flock --nonblock $file || { say "Waiting for another make install, uninstall or deb" && flock $file; }
}

# Two runs may share the checkout's build/, or the system that they install in. A DESTDIR's parent
# stands for it, as `oledctl setup --root` locks the directory itself.
lock_checkout_and_system() {
    lock packaging
    if [ "${DESTDIR:-/}" = / ]; then lock /var/lib; else lock "$DESTDIR/.."; fi
}

reload_services() {
    [ -z "$DESTDIR" ] || return 0
    [ ! -S /run/udev/control ] || udevadm control --reload || true
    [ ! -d /run/systemd/system ] || systemctl daemon-reload || true
}
