#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The steps of clean-root.sh that run inside its roots, as a user would type them.
set -Eeuo pipefail
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
[ -f /run/test/checkout.tar ] || { echo "in-root.sh is for clean-root.sh alone" >&2 && exit 2; }

export CCACHE_DIR=/run/ccache/cache CCACHE_UMASK=000
# The guests boot without an initramfs of Debian's making.
export INITRD=No
CONFIG=/boot/firmware/config.txt

fail() { echo "FAILED: $*" >&2; exit 1; }
apt_install() { apt-get -qq --no-install-recommends install "$@" >/dev/null; }
kernel() { ls /lib/modules; }

# commit NAME: makes what NAME.tar has the next commit of the repository here, with that tag.
commit() {
    git rm -qr --ignore-unmatch .
    tar -x -f "/run/test/$1.tar" --no-same-owner
    git add .
    git -c user.name=test -c user.email=test@localhost commit -qm "The $1"
    git tag "$1"
}

as_owner() { setpriv --reuid 1000 --regid 1000 --clear-groups env HOME=/tmp "$@"; }

# A clone that belongs to an ordinary user, with release 0.1.0 and then what the checkout has now.
clone() {
    apt-get -qq update
    apt_install git make ccache
    install -d -m 777 $CCACHE_DIR
    git init -q -b main /srv/origin
    cd /srv/origin
    commit release
    commit checkout
    git clone -q file:///srv/origin /home/clone
    chown -R 1000:1000 /home/clone
    cd /home/clone
}

# A running system, with a Raspberry Pi's boot partition as an editor on Windows leaves it.
prepare_target() {
    # Indexing the modules that no guest loads would take most of the test's time.
    printf 'path-exclude=*/modules/*/kernel/%s/*\n' sound net/{netfilter,wireless,bluetooth} \
        drivers/{net,media,scsi,infiniband,iio,staging,comedi,hwmon,usb,input,hid,platform} \
        drivers/gpu/drm/{amd,i915,nouveau,radeon,xe} >/etc/dpkg/dpkg.cfg.d/fewer-modules
    apt-get -qq update
    apt_install mount udev linux-image-amd64
    mkdir -p /boot/firmware/overlays
    printf 'dtparam=audio=on\r\n[pi4]\r\narm_boost=1' | tee /run/config.before >$CONFIG
    echo 'This file has moved to /boot/firmware.' >/boot/config.txt
    outside_packages >/run/files.before
}

outside_packages() { find /boot /usr/local /etc/udev/rules.d ! -name '*-amd64' | sort; }

# Time stamps too, so that rewriting a file with the same bytes counts as a change.
state() { find /boot /etc /usr /var/lib -printf '%p %s %T@\n' | sort; }

module_sums() { modinfo -k "$(kernel)" -n pmoled pmoled-i2c pmoled-spi | xargs sha256sum; }

installed_files() { find /usr/local /etc/udev /boot/firmware -type f -exec cksum {} + | sort; }

dkms_version() { dkms status pmoled | sed 's/[,:].*//'; }

# harmless CAUSE PROBE COMMAND...: the command fails, saying CAUSE, and PROBE prints no change.
harmless() {
    echo "==> An upgrade that must fail: $1"
    "$2" >/run/before
    ! "${@:3}" &>/run/error || fail "it succeeded"
    grep -F "$1" /run/error || fail "it failed for another reason: $(cat /run/error)"
    "$2" | diff /run/before - || fail "the working install was changed"
}

check_installed() {
    local log
    [[ $(dkms status pmoled -k "$(kernel)") == *": installed"* ]] || fail "DKMS has no modules"
    [ "$(dkms status pmoled | wc -l)" = 1 ] || fail "DKMS has several versions: $(dkms status)"
    for log in /var/lib/dkms/pmoled/*/"$(kernel)"/*/log/make.log; do
        grep -q pmoled "$log" || fail "no log of the build"
        ! grep -i 'warning' "$log" || fail "DKMS built with warnings"
    done
    ls /boot/firmware/overlays/pmoled-{i2c,spi}.dtbo "$1"/share/doc/pmoled/Documentation/install.md
    oledctl --version | grep -F "$(cat /usr/src/pmoled-*+*/VERSION)"
    python3 -c 'import pmoled'
    oledsim --help >/dev/null
    ls /usr/src/pmoled-*+*/drivers/pmoled/Kconfig "$1"/share/man/man1/oled{ctl,sim}.1*
    grep -F "$1/bin/oledctl" "$1"/lib/systemd/system/pmoled-{restore@,status}.service
    ldd "$1/bin/oledctl" | grep -F "libgpiod.so.$2"
}

check_gone() {
    local left
    left=$(find / -xdev \( -path /home -o -path /srv -o -path /run -o -path /var/cache \) -prune \
        -o \( -name '*pmoled*' -o -name '*oledctl*' \) -print)
    [ -z "$left" ] || fail "left behind: $left"
    ! grep -l pmoled /lib/modules/*/modules.{alias,dep} || fail "the modules are still indexed"
    cmp /run/config.before $CONFIG
    outside_packages | grep -v '^/usr/local/\(lib/python\|share/fonts\)' | diff /run/files.before -
}

install_by_make() {
    local make=(make install "KVER=$(kernel)") version
    clone
    export CXXFLAGS=-Werror PATH=/usr/local/bin:$PATH

    state >/run/state
    ! "${make[@]}" PANEL=ssd1306 2>/run/error || fail "a wrong panel was accepted"
    grep ssd1306-128x64 /run/error
    state | diff /run/state -
    ! make install KVER=6.1.0-absent 2>/run/error || fail "a kernel with no headers was accepted"
    grep 'apt has no linux-headers-6.1.0-absent' /run/error

    "${make[@]}" PANEL=ssd1306-128x64
    check_installed /usr/local 2
    grep -x $'dtoverlay=pmoled-i2c,panel=ssd1306-128x64\r' $CONFIG
    cmp /run/config.before $CONFIG.pmoled-backup
    dpkg --status linux-headers-amd64 | grep 'install ok installed'
    [ -z "$(find . ! -uid 1000)" ] || fail "root owns files in the clone"

    echo "==> A second run changes nothing"
    state >/run/state
    "${make[@]}" PANEL=ssd1306-128x64
    state | diff /run/state -

    echo "==> A new kernel's hook builds the modules"
    version=$(dkms_version)
    dkms remove "$version" --all
    dkms add "$version"
    /etc/kernel/postinst.d/dkms "$(kernel)"
    check_installed /usr/local 2
}

upgrade_by_make() {
    local make=(make install "KVER=$(kernel)") path
    export CXXFLAGS=-Werror PATH=/usr/local/bin:$PATH
    cd /home/clone

    echo "==> Installing release 0.1.0"
    as_owner git checkout -qf release
    rm -r build
    as_owner mkdir -p build/native
    echo CMAKE_CXX_FLAGS_RELEASE:STRING=-O0 | as_owner tee build/native/CMakeCache.txt
    "${make[@]}" PANEL=sh1106-128x64 BUS=spi PARAMS=cs=1,rotate=180,label=front
    cp $CONFIG /run/config.release
    cp /var/lib/pmoled.installed /run/record.release
    module_sums >/run/modules.release

    as_owner git checkout -q main

    echo '#error broken on purpose' >>drivers/pmoled/pmoled.h
    harmless "broken on purpose" state "${make[@]}"
    as_owner git checkout -q .

    # Kbuild ends the whole session that setsid begins, with no chance to tidy up.
    # shellcheck disable=SC2016
    echo '$(shell kill -KILL 0)' >>drivers/pmoled/Kbuild
    harmless "did not exit normally" state setsid --fork --wait "${make[@]}"
    as_owner git checkout -q .

    # shellcheck disable=SC2016
    printf '#!/bin/sh\nrm "$0"\nexit 1\n' | install /dev/stdin /usr/local/bin/depmod
    harmless "DKMS could not install" module_sums "${make[@]}"

    mount -t tmpfs -o size=4k full /boot/firmware/overlays
    echo full >/boot/firmware/overlays/filler
    harmless "No space left" installed_files "${make[@]}"
    umount /boot/firmware/overlays

    echo "==> The upgrade replaces the modules and the tools, and keeps the panel"
    "${make[@]}"
    check_installed /usr/local 2
    ! module_sums | grep -Ff /run/modules.release | grep '/pmoled[.]ko' || fail "the old driver stayed"
    cmp build/stage/usr/local/bin/oledctl /usr/local/bin/oledctl
    cmp /run/config.release $CONFIG
    sed -n 's/^file //p' /run/record.release | while read -r path; do
        [ ! -e "$path" ] || grep -qxF "file $path" /var/lib/pmoled.installed ||
            fail "$path of the release is left, and no longer recorded"
    done

    echo "==> The release's block in config.txt is replaced, not doubled"
    "${make[@]}" PANEL=ssd1306-128x64
    [ "$(grep dtoverlay=pmoled $CONFIG)" = $'dtoverlay=pmoled-i2c,panel=ssd1306-128x64\r' ] ||
        fail "$(cat $CONFIG)"
}

uninstall_by_make() {
    make -C /home/clone uninstall
    check_gone
    apt-get --simulate autoremove | grep '^Remv libgpiod-dev'
}

build_packages() {
    local arch
    clone
    export DEB_CXXFLAGS_APPEND='-Werror -g0 -O1'
    DEB_BUILD_OPTIONS=noautodbgsym make deb
    cp build/deb/* /run/test

    mkdir /run/test/arm
    chown --reference=/run/test /run/test/arm
    for arch in arm64 armhf; do
        DEB_CXXFLAGS_APPEND='-Werror -g0' DEB_BUILD_OPTIONS='noautodbgsym noopt' make deb ARCH=$arch
        cp build/deb/*.deb /run/test/arm
    done
}

install_by_deb() {
    apt_install linux-headers-amd64 ccache
    apt-get -q -y --no-install-recommends install /run/test/*.deb
    check_installed /usr 3
}

# successor NUMBER LINE: installs a later pmoled-dkms, whose I2C module ends with that line.
successor() {
    dpkg-deb --raw-extract /run/test/pmoled-dkms_*.deb "/run/successor$1"
    sed -i "/^Version:/s/\$/.$1/" "/run/successor$1/DEBIAN/control"
    echo "$2" >>"$(grep -l module_i2c_driver -r "/run/successor$1")"
    dpkg-deb --build "/run/successor$1"
    dpkg --install "/run/successor$1.deb"
}

working_modules() { module_sums && dkms status; }

upgrade_by_deb() {
    harmless "broken on purpose" working_modules successor 1 '#error broken on purpose'

    echo "==> Changed source is built, though the driver's version is the same"
    successor 2 'MODULE_INFO(test, "changed");'
    modinfo -k "$(kernel)" -F test pmoled-i2c | grep changed
    check_installed /usr 3
}

uninstall_by_deb() {
    apt-get -q -y purge pmoled-dkms pmoled-tools python3-pmoled
    check_gone
}

"$1"
