#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Boots a guest, runs a shell command in it, and exits with that command's status, or with
# 125 if the guest hung or crashed. The guest has no network.
#
#   vm.sh [OPTION...] COMMAND
#
#   --kernel DIR      from kernel.sh; by default the stock 6.12
#   --root DIR        from root.sh; by default that of guest-packages.txt
#   --modules PATH    a module, or a directory to search; by default what `make modules` built
#   --load NAME       load this module too, one of those or one of the kernel's own
#   --stock NAME      have this module of the kernel's ready for modprobe
#   --copy FROM:TO    a file or directory to put in the guest
#   --tree FILE       device-tree source to add to the guest's
#   --share DIR       mount this directory at /share (it does not survive a suspend)
#   --out DIR         receives the guest's /out, and its kernel log
#   --monitor         a PCI display that takes card0, fb0 and the console, as HDMI does on a Pi
#   --interactive     connect the keyboard; Ctrl-C then goes to the guest
#   --cpus N, --timeout SECONDS (0: none), --append KERNEL-ARGUMENTS, --qemu ARGUMENT
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

kernel='' root='' out='' share='' interactive='' cpus=1 limit=600 append=''
modules=() copies=() extra=() trees=("$VM_DIR/vbus/slots.dtsi")
load=(virtio_pci virtio_blk ext4 overlay i2c-dev)
stock=(vgem spidev)
while [ $# -gt 1 ]; do
    case $1 in
    --kernel) kernel=$2 ;;
    --root) root=$2 ;;
    --modules) modules+=("$2") ;;
    --load) load+=("$2") ;;
    --stock) stock+=("$2") ;;
    --copy) copies+=("$2") ;;
    --tree) trees+=("$2") ;;
    --share) share=$2 load+=(9pnet_virtio 9p) ;;
    --out) out=$2 ;;
    --cpus) cpus=$2 ;;
    --timeout) limit=$2 ;;
    --append) append+=" $2" ;;
    --qemu) extra+=("$2") ;;
    --monitor)
        load+=(bochs) extra+=(-device 'bochs-display,romfile=,xres=640,yres=480')
        shift && continue
        ;;
    --interactive) interactive=1 && shift && continue ;;
    *) die "unknown option $1" ;;
    esac
    shift 2
done
[ $# = 1 ] || die "usage: vm.sh [OPTION...] COMMAND"
[ -z "$share" ] || [ -d "$share" ] || die "$share is not a directory"
kernel=$(realpath "${kernel:-$("$VM_DIR/kernel.sh")}")
root=${root:-$("$VM_DIR/root.sh")}
release=$(cat "$kernel/release")
for name in dummy bridge vlan_8021q; do # network interfaces, for addresses
    ! grep -sqx "CONFIG_${name^^}=m" "$kernel/config" || stock+=("${name#vlan_}")
done
[ ${#modules[@]} != 0 ] || modules=("$BUILD/modules/${kernel##*/}")

mkdir -p "$BUILD"
work=$(mktemp -d "$BUILD/vm.XXXXXX")
stage=$work/stage
staged_modules=$stage/lib/modules/$release
qemu_pid=
# shellcheck disable=SC2317  # the trap calls it
finish() {
    if [ -n "$qemu_pid" ]; then
        kill "$qemu_pid" 2>/dev/null || true
        wait "$qemu_pid" || true
    fi
    rm -rf "$work"
}
trap finish EXIT
trap 'exit 130' INT TERM HUP

# plain_module FROM TO: an emulated CPU is slow to unpack a module and check its signature.
plain_module() {
    local copy=$work/module
    case $1 in
    *.xz) xz -dc "$1" >"$copy" ;;
    *) cp "$1" "$copy" ;;
    esac
    aarch64-linux-gnu-objcopy --strip-debug -R .BTF "$copy"
    mv "$copy" "$2"
}

# module_files ROOT NAME...: the files that those modules need, in the order of loading.
module_files() {
    modprobe -C /dev/null -d "$1" -S "$release" --show-depends -a "${@:2}" |
        awk '$1 == "insmod" && !seen[$2]++ { print $2 }'
}

# Guests that start together share these copies, so one at a time makes them.
# shellcheck disable=SC2317  # locked calls it
stage_stock_modules() {
    local file name
    while read -r file; do
        name=$(basename "${file%.xz}")
        [ -e "$kernel/plain/$name" ] || plain_module "$file" "$kernel/plain/$name"
        cp "$kernel/plain/$name" "$staged_modules"
    done
}

stage_modules() {
    local file name needs own=() wanted=("${load[@]}" "${stock[@]}")
    mkdir -p "$staged_modules" "$kernel/plain"
    while read -r file; do
        name=$(basename "${file%.xz}" .ko)
        plain_module "$file" "$staged_modules/$name.ko"
        own+=("${name//-/_}")
        IFS=, read -ra needs < <(modinfo -F depends "$staged_modules/$name.ko")
        wanted+=("${needs[@]}")
        [[ $name != pmoled* ]] || load+=("$name")
    done < <(find "${modules[@]}" -name '*.ko' -o -name '*.ko.xz' | sort)
    [ ${#own[@]} != 0 ] || die "no modules in ${modules[*]}; run make modules"

    mapfile -t wanted < <(printf '%s\n' "${wanted[@]//-/_}" | grep -vxF "${own[@]/#/-e}")
    module_files "$kernel" "${wanted[@]}" | locked "plain-${kernel##*/}" stage_stock_modules
    cp "$kernel/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} "$staged_modules"
    depmod -b "$stage" "$release"
    module_files "$stage" "${load[@]}" | sed 's#.*/lib/modules/#/lib/modules/#' >"$stage/vm/modules"
}

stage_files() {
    local copy
    cp "$root/busybox" "$VM_DIR/guest/init" "$stage"
    printf '%s\n' root:x:0:0::/root:/bin/sh user:x:1000:1000::/tmp:/bin/sh >"$stage/etc/passwd"
    printf '%s\n' root:x:0: tty:x:5: video:x:44: user:x:1000: >"$stage/etc/group"
    [ ! -d "$BUILD/guest/stage" ] || cp -r "$BUILD/guest/stage/." "$stage"
    for copy in "${copies[@]}"; do
        mkdir -p "$stage/$(dirname "${copy##*:}")"
        cp -rLT "${copy%:*}" "$stage/${copy##*:}"
    done
    [ ! -t 1 ] || touch "$stage/vm/terminal"
    [ -z "$share" ] || touch "$stage/vm/share"
    [ -z "$interactive" ] || touch "$stage/vm/keyboard"
    printf '%s\n' "$1" >"$stage/vm/command"
}

umask 022
merged_usr "$stage"
mkdir "$stage/vm" "$stage/etc"
stage_modules
stage_files "$1"
(cd "$stage" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initrd"
truncate -s 256M "$work/out.tar"

# QEMU takes a doubled comma for one in a path.
machine=(
    qemu-system-aarch64 -M virt -cpu cortex-a72 -smp "$cpus" -m 768 -nodefaults -nic none
    -display none -no-reboot
)
"${machine[@]}" -M "dumpdtb=${work//,/,,}/virt.dtb" 2>"$work/log" || die "$(cat "$work/log")"
dtc -q -I dtb -O dts "$work/virt.dtb" | cat - "${trees[@]}" | dtc -q -o "$work/guest.dtb"

machine+=(
    -kernel "$kernel/vmlinuz" -initrd "$work/initrd" -dtb "$work/guest.dtb"
    -append "console=ttyAMA0 loglevel=3 panic=-1 log_buf_len=4M printk.devkmsg=on mitigations=off
             nokaslr norandmaps audit=0 lsm= cryptomgr.notests init_on_alloc=0$append"
    -drive "if=none,id=root,format=raw,readonly=on,file=${root//,/,,}/disk.img"
    -drive "if=none,id=out,format=raw,cache=unsafe,file=${work//,/,,}/out.tar"
    -device 'virtio-blk-pci,drive=root' -device 'virtio-blk-pci,drive=out'
    -chardev 'stdio,id=console,signal=off' -serial chardev:console "${extra[@]}"
)
[ -z "$share" ] || machine+=(-virtfs "local,path=${share//,/,,},mount_tag=share,security_model=none")

[ -n "$interactive" ] || exec </dev/null
timeout --foreground -k 5 "$limit" "${machine[@]}" <&0 &
qemu_pid=$!
status=0
wait "$qemu_pid" || status=$?
qemu_pid=

mkdir "$work/out"
tar -x -f "$work/out.tar" -C "$work/out" --no-same-owner -m
if [ ! -s "$work/out/status" ]; then
    [ $status = 124 ] && reason="was still running after $limit s" || reason="stopped early"
    echo "vm.sh: the guest $reason" >&2
    exit 125
fi
status=$(cat "$work/out/status")
rm "$work/out/status"
if [ -n "$out" ]; then
    mkdir -p "$out"
    cp -r "$work/out/." "$out"
fi
exit "$status"
