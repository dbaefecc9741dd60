#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make deb`: builds the packages in build/deb, from a copy that has debian/ at its top.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"
unset DESTDIR PREFIX

command -v dpkg-query >/dev/null || die "the packages can be built only on Debian and its relatives"
# shellcheck disable=SC2046
mapfile -t missing < <(lacking build-essential debhelper dh-dkms $(needs Build-Depends))
if [ ${#missing[@]} != 0 ]; then
    say "Installing ${missing[*]}"
    apt_update
    apt_get install "${missing[@]}"
fi

source=build/deb/pmoled-$VERSION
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

env -C "$source" dpkg-buildpackage --build=binary --no-sign
rm -rf "$source"
say "Built" build/deb/*.deb
