#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# arm-package.sh DIRECTORY arm64|armhf: runs the oledctl of that cross-built Debian 13 package in a
# guest, with the libraries that the package asks for. It must pass every command of tests/release.
# The guest's kernel is 64-bit in both cases, as on a Pi 4 with the 32-bit system.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

debs=$1 arch=$2
tree=$debs/tree-$arch
rm -rf "$tree"

needed_by() { dpkg-deb --field "$debs"/pmoled-tools_*_"$1".deb Depends | sed 's/ *[(|][^,]*//g; s/,/ /g'; }

fetch_libraries() {
    local dir=$CACHE/libraries-armhf
    rm -rf "$dir"
    # shellcheck disable=SC2046
    unpack trixie armhf "$dir" $(closure trixie armhf "$@" | grep -E '^z?lib')
    rm -rf "$dir"/usr/lib/*/gconv
}

dpkg-deb --extract "$debs"/pmoled-tools_*_"$arch".deb "$tree"
rm -r "$tree/usr/share/doc"
copies=(--copy "$tree:/")
if [ "$arch" = armhf ]; then
    readelf -h "$tree/usr/bin/oledctl" | grep ELF32
    mapfile -t libraries < <(needed_by armhf | xargs -n 1 | grep -E '^z?lib')
    cached libraries-armhf "$(echo "${libraries[@]}" | digest)" fetch_libraries "${libraries[@]}"
    copies+=(--copy "$CACHE/libraries-armhf/usr/lib:/usr/lib")
fi

# The first line is for the tests' own program.
printf '%s\n' 'busybox libfdt1 !perl* !libperl*' "$(needed_by arm64)" >"$debs/guest-packages.txt"
"$TOP/tests/system/run.sh" "system-package-$arch" 'Release.Commands*' 1 "${copies[@]}" \
    --root "$("$VM_DIR/root.sh" trixie "$debs/guest-packages.txt")"
