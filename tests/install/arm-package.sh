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

# needed_by ARCH: the packages of Debian's that oledctl and its libraries need, one a line.
needed_by() {
    local deb
    for deb in "$debs"/{pmoled-tools,libpmoled0,libpmoled-draw0}_*_"$1".deb; do dpkg-deb --field "$deb" Depends; done |
        sed 's/ *[(|][^,]*//g; s/,/ /g' | xargs -n 1 | grep -v pmoled | sort -u
}

fetch_libraries() {
    local dir=$CACHE/libraries-armhf
    rm -rf "$dir"
    # shellcheck disable=SC2046
    unpack trixie armhf "$dir" $(closure trixie armhf "$@" | grep -E '^z?lib')
    rm -rf "$dir"/usr/lib/*/gconv
}

for deb in "$debs"/{pmoled-tools,libpmoled0,libpmoled-draw0}_*_"$arch".deb; do dpkg-deb --extract "$deb" "$tree"; done
rm -r "$tree/usr/share/doc"
copies=(--copy "$tree:/")
if [ "$arch" = armhf ]; then
    readelf -h "$tree/usr/bin/oledctl" | grep ELF32
    mapfile -t libraries < <(needed_by armhf | grep -E '^z?lib')
    cached libraries-armhf "$(echo "${libraries[@]}" | digest)" fetch_libraries "${libraries[@]}"
    copies+=(--copy "$CACHE/libraries-armhf/usr/lib:/usr/lib")
fi

# The tests' own program was built on this machine's Debian, whose utf8proc may have another soname.
utf8proc=$(echo "$BUILD"/sysroot/usr/lib/aarch64-linux-gnu/libutf8proc.so.[0-9])
copies+=(--copy "$utf8proc:${utf8proc#"$BUILD"/sysroot}")

# The packages on the first line are those that the tests' own program needs.
printf '%s\n' 'busybox libfdt1 !perl* !libperl*' "$(needed_by arm64)" >"$debs/guest-packages.txt"
"$TOP/tests/system/run.sh" "system-package-$arch" 'Release.Commands*' 1 "${copies[@]}" \
    --root "$("$VM_DIR/root.sh" trixie "$debs/guest-packages.txt")"
