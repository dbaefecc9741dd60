#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Installs in a Debian root that has never seen the project, boots that root as a PC with a
# panel on its SMBus, and uninstalls. Between them the two ways cover both current releases:
#
#   clean-root.sh make    `make install` on Debian 12: Linux 6.1, g++ 12, libgpiod 1.6
#   clean-root.sh deb     `make deb` on Debian 13: Linux 6.12, g++ 14, libgpiod 2
#
# Both also upgrade from the releases, and try upgrades that must fail. The second also cross-builds
# for arm64 and armhf. What happens inside the roots is in steps/.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

case ${1:-} in
make) suite=bookworm ;;
deb) suite=trixie ;;
*) die "usage: clean-root.sh make|deb" ;;
esac
way=$1
dir=$OUT/clean-$way
rm -rf "$dir"
mkdir -p "$dir" "$ROOTS/ccache" "$ROOTS/archives-$suite/partial"
work=$(mktemp -d "$ROOTS/clean.XXXXXX")
trap 'as_root rm -rf "$work"' EXIT
trap 'exit 130' INT TERM HUP
tar -c -C "$TOP" --exclude=./build --exclude=./.git . >"$dir/checkout.tar"
for release in b887b30 136a193 f3aa21a; do
    git -C "$TOP" archive -o "$dir/$release.tar" $release ||
        die "the upgrade from release $release needs a clone with the whole history"
done

# step ROOT NAME: runs that function of in-root.sh or steps/ there.
step() {
    say "$2, after $SECONDS s"
    enter "$work/$1" "$dir:/run/test" "$HERE:/run/script" "$ROOTS/ccache:/run/ccache" \
        "$ROOTS/archives-$suite:/var/cache/apt/archives" -- \
        JOBS="${JOBS:-1}" /run/script/in-root.sh "$way" "$2" </dev/null
}

fetch_busybox() { unpack trixie amd64 "$CACHE/busybox-amd64" busybox-static; }

boot() {
    local release stage=$dir/initramfs
    release=$(basename "$work"/target/boot/vmlinuz-* | cut -d- -f2-)
    cached busybox-amd64 1 fetch_busybox
    install -D "$CACHE/busybox-amd64/usr/bin/busybox" "$stage/usr/bin/busybox"
    ln -s usr/bin "$stage/bin"
    ln -s busybox "$stage/bin/sh"
    cp "$HERE/guest/common.sh" "$stage"
    cp "$HERE/guest/pc-init" "$stage/init"
    noise pbm >"$stage/noise.pbm"
    stage_modules "$work/target" "$release" "$stage" virtio_pci 9pnet_virtio 9p
    traced_guest "$dir" qemu-system-x86_64 -M q35 -m 512 -kernel "$work/target/boot/vmlinuz-$release" \
        -append 'console=ttyS0 loglevel=3 panic=-1 mitigations=off norandmaps cryptomgr.notests no_timer_check' \
        -virtfs "local,path=$work/target,mount_tag=root,security_model=none,readonly=on" \
        -device i2c-ddc,bus=i2c,address=0x3c
}

if [ "$way" = make ]; then
    copy_root $suite "$work/target"
    step target prepare_target
    step target clone
    step target install_fresh
    step target upgrade_from_b887b30
    step target upgrade_from_f3aa21a
    step target install_136a193
    step target upgrade_from_136a193
    boot
    step target choose_flavours
    step target pass_over_kernels
    step target uninstall_upgraded
else
    copy_root $suite "$work/builder"
    step builder build_packages
    step builder cross_build_packages
    as_root rm -rf "$work/builder"
    in_tools lintian --display-info --fail-on error,warning,info "$dir"/native/*.changes
    "$HERE/arm-package.sh" "$dir/arm" arm64
    "$HERE/arm-package.sh" "$dir/arm" armhf

    copy_root $suite "$work/target"
    step target prepare_target
    step target install_fresh
    step target upgrade_from_f3aa21a
    step target upgrade_from_136a193
    boot
    step target upgrade_to_successors
    step target uninstall
fi
