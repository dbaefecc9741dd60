#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Makes the guest's arm64 root in the cache and prints its directory.
#
#   root.sh [SUITE [LIST...]]    by default, this machine's release and guest-packages.txt
#
# The directory has tree/ (also the sysroot), disk.img (the same as ext4) and a static busybox.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

suite=${1:-$(host_suite)}
lists=("${@:2}")
mapfile -t packages < <(listed "${lists[@]:-$VM_DIR/guest-packages.txt}")
key=$(echo 1 "${packages[@]}" | digest)
dir=$CACHE/root-$suite-$key

# No package's scripts run, so nothing else would compile these, and the guest is slow at it.
compile_python() {
    local library
    library=$(/usr/bin/python3 -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')
    [ ! -d "$1$library" ] || /usr/bin/python3 -m compileall -qq -s "$1" -p / "$1$library" \
        "$1/usr/lib/python3/dist-packages" || true
}

# Copies its input but for the names that the lists have after a "!".
without_unwanted() {
    local name entry
    while read -r name; do
        for entry in "${packages[@]}"; do
            # shellcheck disable=SC2053  # the entry is a pattern
            [[ "!$name" != $entry ]] || continue 2
        done
        echo "$name"
    done
}

make_root() {
    local all
    # shellcheck disable=SC2046
    all=$(closure "$suite" arm64 $(printf '%s\n' "${packages[@]}" | grep -v '^!') | without_unwanted)
    rm -rf "$dir"
    merged_usr "$dir/tree"
    # shellcheck disable=SC2086
    unpack "$suite" arm64 "$dir/tree" $all
    relative_links "$dir/tree"
    compile_python "$dir/tree"

    merged_usr "$dir/static"
    unpack "$suite" arm64 "$dir/static" busybox-static
    mv "$dir/static/bin/busybox" "$dir/busybox"
    rm -r "$dir/static"

    say "Making the guest's disk"
    truncate -s "$(($(du -sm "$dir/tree" | cut -f1) + 512))M" "$dir/disk.img"
    mke2fs -q -t ext4 -O ^has_journal,^metadata_csum -d "$dir/tree" "$dir/disk.img"
}

cached "root-$suite" "$key" logged_step "Fetching the guest's packages" make_root
echo "$dir"
