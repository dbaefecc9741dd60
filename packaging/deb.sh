#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make deb [ARCH=...]`: builds the packages in build/deb, from a copy that has debian/ at its top.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"
unset DESTDIR PREFIX

command -v dpkg-query >/dev/null || die "the packages can be built only on Debian and its relatives"
native=$(dpkg --print-architecture)
case ${ARCH:-$native} in
"$native") arch=$native ;;
arm64 | aarch64) arch=arm64 ;;
armhf) arch=armhf ;;
*) die "ARCH is arm64 or armhf, or $native for this machine, not '$ARCH'" ;;
esac

install_build_dependencies() {
    local compiler=build-essential
    [ "$arch" = "$native" ] || compiler=crossbuild-essential-$arch
    ! { installed "$compiler" && dpkg-checkbuilddeps -a "$arch" packaging/debian/control 2>/dev/null; } ||
        return 0
    say "Installing what the packages need to build for $arch"
    [ "$arch" = "$native" ] || as_root dpkg --add-architecture "$arch"
    apt_update
    apt_get --no-remove install "$compiler"
    apt_get --no-remove --host-architecture "$arch" build-dep "./$source"
}

source=build/deb/pmoled-$VERSION
lock packaging
rm -rf build/deb
mkdir -p "$source"
tar -c --exclude=./build --exclude=./.git . | tar -x -C "$source" --no-same-owner
cp -r packaging/debian "$source"

# The version has one home, and the history is git's, so the changelog is made here.
cat >"$source/debian/changelog" <<END
pmoled ($VERSION) unstable; urgency=medium

  * Version $VERSION.

 -- $(sed -n 's/^Maintainer: //p' packaging/debian/control)  $(git log -1 --format=%cD 2>/dev/null || date -R -r VERSION)
END

install_build_dependencies
# The tests need a guest and more packages, so they are left to `make test`.
DEB_BUILD_OPTIONS="${DEB_BUILD_OPTIONS:-} nocheck" \
    env -C "$source" dpkg-buildpackage --build=binary --host-arch "$arch" --no-sign
rm -rf "$source"
say "Built" build/deb/*.deb
