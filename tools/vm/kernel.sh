#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Fetches a stock Debian kernel into the cache and prints its directory.
#
#   kernel.sh                        arm64 6.12 of this machine's Debian release
#   kernel.sh SUITE FLAVOUR [ARCH]   what linux-image-FLAVOUR is there (bookworm arm64 is 6.1)
#
# The directory has vmlinuz, config, release, build/ (the headers) and lib/modules/.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

suite=${1:-$(host_suite)}
case ${2:-$suite} in
bookworm) flavour=6.12-arm64 ;;
trixie) flavour=arm64 ;;
*) flavour=${2:?the demo and the tests need Debian 12 or 13} ;;
esac
arch=${3:-arm64}
name=kernel-$suite-$flavour
dir=$CACHE/$name

fetch() {
    local headers release needs image
    headers=$(depends "$suite" "$arch" "linux-headers-$flavour" | grep '^linux-headers-')
    release=${headers#linux-headers-}
    say "Fetching Linux $release"
    needs=$(depends "$suite" "$arch" "$headers")
    image=$(depends "$suite" "$arch" "linux-image-$release")
    rm -rf "$dir"
    merged_usr "$dir"
    # Newer images are split, and their parts carry the release in their names.
    # shellcheck disable=SC2046
    unpack "$suite" "$arch" "$dir" "linux-image-$release" "$headers" \
        $(grep '^linux-headers-.*-common$' <<<"$needs") \
        $(grep -F -e "-$release" <<<"$image" | grep -v -e '-unsigned$' -e '^<')
    # The build's helper programs run on this machine.
    unpack "$suite" "$(dpkg --print-architecture)" "$dir" "$(grep '^linux-kbuild' <<<"$needs")"

    relative_links "$dir"
    echo "$release" >"$dir/release"
    ln -s "usr/src/$headers" "$dir/build"
    ln -s build/.config "$dir/config"
    ln -sr "$(find "$dir" -name 'vmlinuz*' -type f -print -quit)" "$dir/vmlinuz"
    sed -i -E "s#([ =])/usr/src/#\1$dir/usr/src/#" "$dir/build/Makefile"
    # Without this image to refer to, Kbuild makes no BTF and so needs no pahole.
    rm -f "$dir/build/vmlinux"
    say "Indexing the modules of $release"
    depmod -b "$dir" "$release"
}

host_install debian-archive-keyring kmod xz-utils
cached "$name" 1 logged_step "Fetching Debian's kernel ($suite, $flavour)" fetch
echo "$dir"
