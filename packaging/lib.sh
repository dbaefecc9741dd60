# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What install.sh, uninstall.sh and deb.sh share.

shopt -s inherit_errexit nullglob
umask 022
# Or the variables given to our make would reach the makes of CMake and of DKMS.
unset MAKEFLAGS MAKELEVEL
PATH=$PATH:/usr/sbin:/sbin
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# shellcheck disable=SC2034  # for the scripts that source this
VERSION=$(cat VERSION)
DESTDIR=${DESTDIR:+$(realpath -m -- "$DESTDIR")}
PREFIX=${PREFIX:-/usr/local}
# What an install did, a line each: "file PATH", "directory PATH" or "package NAME".
# It is not under PREFIX, so that undoing an install needs no more than DESTDIR.
RECORD=$DESTDIR/var/lib/pmoled.installed
# The end of a file's name while it is being copied.
UNFINISHED=.pmoled-new

say() { echo "==> $*"; }
die() { echo "pmoled: $*" >&2; exit 1; }

# A library may also be there for other architectures, each on a line.
installed() { dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -x installed >/dev/null; }

# needs FIELD: the packages that debian/control has in that field, for any binary package.
needs() {
    awk -v field="$1:" '/^[^ ]/ { inside = $1 == field; next } inside' packaging/debian/control |
        sed -n 's/^ \([a-z][a-z0-9+.-]*\).*/\1/p' | grep -v -e 'pmoled' -e '^debhelper' -e '^dh-'
}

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

# A source that fails must not stop what comes from the others.
apt_update() { apt_get update || true; }

recorded() { [ ! -e "$RECORD" ] || sed -n "s/^$1 //p" "$RECORD"; }

# Prints the directory of config.txt, or nothing. Where both exist, /boot has only a stub.
boot_directory() {
    local directory
    for directory in /boot/firmware /boot; do
        [ ! -f "$DESTDIR$directory/config.txt" ] || { echo "$directory" && break; }
    done
}

need_root() {
    [ -n "$DESTDIR" ] || [ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
}

reload_services() {
    [ -z "$DESTDIR" ] || return 0
    [ ! -S /run/udev/control ] || udevadm control --reload || true
    [ ! -d /run/systemd/system ] || systemctl daemon-reload || true
}

# remove_files: those named on standard input, and the recorded directories that this empties.
remove_files() {
    local path
    while IFS= read -r path; do
        rm -f -- "$DESTDIR$path" "$DESTDIR$path$UNFINISHED"
        # Python leaves this when root imports the package.
        [[ $path != *.py ]] || rm -rf -- "$DESTDIR${path%/*}/__pycache__"
    done
    recorded directory | LC_ALL=C sort -r | while IFS= read -r path; do
        [ ! -d "$DESTDIR$path" ] || rmdir --ignore-fail-on-non-empty -- "$DESTDIR$path"
    done
}
