#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# in-root.sh make|deb STEP: runs a step of clean-root.sh inside one of its roots. The steps are in
# steps/, and this file has what they share.
set -Eeuo pipefail
trap 'echo "FAILED at ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
[ -f /run/test/checkout.tar ] || { echo "in-root.sh is for clean-root.sh alone" >&2 && exit 2; }

# The same source is installed several times, and compiled only the first time.
export CCACHE_DIR=/run/ccache/cache CCACHE_UMASK=000 CCACHE_DEPEND=1
# Without this, ccache keeps nothing that uses a release's precompiled header.
export CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
# Installing a kernel makes no initramfs. The step that needs one makes it.
export INITRD=No
CONFIG=/boot/firmware/config.txt
PI_INITRAMFS=/boot/firmware/initramfs8

fail() { echo "FAILED: $*" >&2; exit 1; }
apt_install() { apt-get -qq --no-install-recommends install "$@" >/dev/null; }
kernel() { basename /boot/vmlinuz-* | cut -d- -f2-; }

# Unpacking files that no check reads, and indexing modules that no guest loads, would take minutes.
prepare_root() {
    {
        printf 'path-exclude=/usr/share/%s/*\n' doc man info locale
        printf 'path-include=/usr/share/%s\n' 'doc/*pmoled*' 'man/man1' 'man/man1/oled*'
        printf 'path-exclude=*/modules/*/kernel/%s/*\n' sound net/{netfilter,wireless,bluetooth,sched} \
            fs/{xfs,btrfs,ocfs2,nfs,nfsd,smb,ceph,f2fs,gfs2,nls} \
            drivers/{net,media,scsi,infiniband,iio,staging,comedi,hwmon,usb,input,hid,platform,md,ata} \
            drivers/{crypto,mtd,isdn,nvme,target,watchdog,bluetooth} \
            drivers/gpu/drm/{amd,i915,nouveau,radeon,xe}
    } >/etc/dpkg/dpkg.cfg.d/fewer-files
    echo 'man-db man-db/auto-update boolean false' | debconf-set-selections
    apt-get -qq update
    install -d -m 777 $CCACHE_DIR
}

# A running system, with a Raspberry Pi's boot partition as an editor on Windows leaves it.
prepare_target() {
    prepare_root
    apt_install mount udev initramfs-tools linux-image-amd64 ccache
    mkdir -p /boot/firmware/overlays
    touch /boot/firmware/overlays/README
    printf 'dtparam=audio=on\r\n[pi4]\r\narm_boost=1' | tee /run/config.before >$CONFIG
    echo 'This file has moved to /boot/firmware.' >/boot/config.txt
    outside_packages >/run/files.before
}

outside_packages() {
    find /boot /usr/local /etc/udev/rules.d ! -name '*-amd64' ! -path $PI_INITRAMFS | sort
}

# The time stamps make a file that was rewritten with the same bytes count as a change.
state() { find /boot /etc /usr /var/lib -printf '%p %s %T@\n' | sort; }

module_sums() { modinfo -k "$(kernel)" -n pmoled pmoled-i2c pmoled-spi | xargs sha256sum; }

# empty_driver SOURCE: makes that source's modules empty, for checks of what is done with modules.
# They compile in a tenth of the time.
empty_driver() {
    local name
    echo 'obj-m := pmoled.o pmoled-i2c.o pmoled-spi.o' >"$1/drivers/pmoled/Kbuild"
    for name in pmoled pmoled-i2c pmoled-spi; do
        printf '%s\n' 'char info[] __attribute__((section(".modinfo"))) = "license=GPL\0description=empty";' \
            >"$1/drivers/pmoled/$name.c"
    done
}

# empty_tools STATUS FOLDER...: does the same to a release's programs, where only its installer is
# checked. They then exit with that status.
empty_tools() {
    find "${@:2}" -name '*.cpp' | while read -r file; do
        if grep -q '^int main(' "$file"; then echo "int main() { return $1; }"; fi >"$file.empty"
        cat "$file.empty" >"$file"
        rm "$file.empty"
    done
}

# refused CAUSE PROBE COMMAND...: the command fails, saying CAUSE, and PROBE prints no change.
refused() {
    echo "==> This must fail and do no harm: $1"
    "$2" >/run/before
    ! "${@:3}" &>/run/error || fail "it succeeded"
    grep -F "$1" /run/error || fail "it failed for another reason: $(cat /run/error)"
    "$2" | diff /run/before - || fail "the working install was changed"
}

# Makes an initramfs that has the installed driver, and copies it as Raspberry Pi OS does.
make_initramfs() {
    printf '%s\n' MODULES=list BUSYBOX=n COMPRESS=gzip COMPRESSLEVEL=1 FSTYPE=none RESUME=none \
        >/etc/initramfs-tools/conf.d/small
    printf '%s\n' pmoled pmoled-i2c >>/etc/initramfs-tools/modules
    # shellcheck disable=SC2016
    printf '#!/bin/sh\ncp "$2" %s\n' $PI_INITRAMFS | install -D /dev/stdin /etc/initramfs/post-update.d/z50-pi
    update-initramfs -c -k "$(kernel)"
    [ "$(driver_in_initramfs)" = empty ] || fail "the initramfs lacks the release's driver"
}

# Prints the version of the driver that a Pi would load at boot, or "empty", or nothing.
driver_in_initramfs() {
    rm -rf /run/unpacked
    unmkinitramfs $PI_INITRAMFS /run/unpacked
    find /run/unpacked -name 'pmoled.ko*' -exec modinfo {} + | sed -nE 's/^version: *|^description: *(empty)$/\1/p'
}

# check_installed PREFIX LIBGPIOD-SONAME
check_installed() {
    local log version
    version=$(tar -xOf /run/test/checkout.tar ./VERSION)
    [[ $(dkms status pmoled -k "$(kernel)") == *": installed"* ]] || fail "DKMS has no modules"
    [ "$(dkms status pmoled | wc -l)" = 1 ] || fail "DKMS has several versions: $(dkms status)"
    for log in /var/lib/dkms/pmoled/*/"$(kernel)"/*/log/make.log; do
        grep -q pmoled "$log" || fail "no log of the build"
        ! grep -i 'warning' "$log" || fail "DKMS built with warnings"
    done
    [ "$(modinfo -k "$(kernel)" -F version pmoled pmoled-i2c pmoled-spi | xargs)" = "$version $version $version" ] ||
        fail "the modules are not of version $version"
    ls /boot/firmware/overlays/pmoled-{i2c,spi}.dtbo "$1"/share/doc/pmoled/Documentation/install.md
    oledctl --version | grep -F "$version"
    python3 -c 'import pmoled'
    oledsim --help >/dev/null
    ls /usr/src/pmoled-*+*/drivers/pmoled/Kconfig "$1"/share/man/man1/oled{ctl,sim}.1*
    grep -F "$1/bin/oledctl" "$1"/lib/systemd/system/pmoled-{restore@,status}.service
    ls "$1/lib/udev/rules.d/72-pmoled.rules"
    [ ! -e /etc/udev/rules.d/72-pmoled.rules ] || fail "an earlier rule hides the new one"
    ldd "$1/bin/oledctl" | grep -F "libgpiod.so.$2"
}

# check_library PREFIX: builds an example of each library in both ways that the manual gives. They
# find no panel here.
check_library() {
    check_example "$1" hello pmoled pmoled::pmoled
    check_example "$1" now_playing pmoled-draw pmoled::draw
}

# check_example PREFIX NAME PACKAGE CMAKE-TARGET
check_example() {
    local program dir=/run/$2
    mkdir -p "$dir"
    cp "$1/share/doc/pmoled/examples/$2.cpp" "$dir"
    # shellcheck disable=SC2046
    g++ -std=c++20 -Wall -Wextra -Werror "$dir/$2.cpp" $(pkg-config --cflags --libs "$3") -o "$dir/by-pkg-config"
    printf '%s\n' 'cmake_minimum_required(VERSION 3.18)' 'project(example CXX)' "find_package($3 REQUIRED)" \
        "add_executable(by-cmake $2.cpp)" "target_link_libraries(by-cmake $4)" >"$dir/CMakeLists.txt"
    cmake -S "$dir" -B "$dir" --log-level=WARNING
    cmake --build "$dir"
    for program in "$dir"/by-{pkg-config,cmake}; do
        ldd "$program" | grep "lib$3.so.0 => /"
        ! "$program" 2>/run/error || fail "$program found a panel"
        grep -i 'no .*panel' /run/error
    done
}

# Builds the program in tests/release against the header and the library that f3aa21a has installed.
build_released_program() {
    [ "$(pkg-config --modversion pmoled)" = 0.2.0 ] || fail "the library is not the release's"
    tar -xOf /run/test/checkout.tar ./tests/release/f3aa21a/program.cpp >/run/program.cpp
    # shellcheck disable=SC2046
    g++ -std=c++20 /run/program.cpp $(pkg-config --cflags --libs pmoled libdrm) -o /run/program
}

# With no panel here, it must find all of its symbols in today's library, and get as far as it can.
check_released_program() {
    local library
    library=$(ldd /run/program | sed -n 's/.*libpmoled.so.0 => \([^ ]*\).*/\1/p')
    [[ $(realpath "$library") == *.so.$(tar -xOf /run/test/checkout.tar ./VERSION) ]] ||
        fail "the program gets $library"
    ! LD_BIND_NOW=1 /run/program /dev/zero >/run/error || fail "the program found a panel"
    grep -x 'absent: NoPanelError' /run/error
    grep -x 'bitmaps: 1 1 1 128 64 1024' /run/error
}

check_gone() {
    local left
    left=$(find / -xdev \( -path /home -o -path /srv -o -path /run -o -path /var/cache/apt \) -prune \
        -o \( -name '*pmoled*' -o -name '*oledctl*' \) -print)
    [ -z "$left" ] || fail "left behind: $left"
    ! grep -l pmoled /lib/modules/*/modules.{alias,dep} /etc/ld.so.cache || fail "it is still indexed"
    [[ ! -e $PI_INITRAMFS || -z $(driver_in_initramfs) ]] || fail "the initramfs still has the driver"
    cmp /run/config.before $CONFIG
    outside_packages | grep -v '^/usr/local/\(lib/python\|share/fonts\)' | diff /run/files.before -
}

# shellcheck source=/dev/null
. "$(dirname "$0")/steps/$1.sh"
"$2"
