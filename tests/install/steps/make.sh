# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The steps of `clean-root.sh make`, in their order, as a user would type them. in-root.sh runs them.

export CXXFLAGS=-Werror PATH=/usr/local/bin:$PATH
# Kernels of another flavour than the root's own, and a later one of its own. See add_kernel.
OTHER=6.12.47+rpt-rpi-2712 LATER_OTHER=6.12.62+rpt-rpi-2712 LATER=6.99.0-1-amd64
[ ! -d /home/clone ] || cd /home/clone || exit

# The kernel that runs is the host's, so the root's own is named.
make_install() { make install "KVER=$(kernel)" "$@"; }

as_owner() { setpriv --reuid 1000 --regid 1000 --clear-groups env HOME=/tmp "$@"; }

# check_out TAG: that source, with no trace of the edits that a step made.
check_out() { as_owner git checkout -qf "$1" && as_owner git clean -qf drivers; }

installed_files() { find /usr/local /etc/udev /boot/firmware -type f -exec cksum {} + | sort; }

boot_images() { cksum /boot/initrd.img-* "$PI_INITRAMFS"; }

# add_kernel NAME: gives the root's headers a second name, which is all that DKMS needs of a kernel.
add_kernel() {
    mkdir -p "/lib/modules/$1/kernel"
    cp -P "/lib/modules/$(kernel)"/{build,source,modules.order,modules.builtin*} "/lib/modules/$1"
}

has_modules() { modinfo -k "$1" pmoled &>/dev/null; }

# A clone that belongs to an ordinary user. It has each release, and then what the checkout has now.
clone() {
    local name
    apt_install git make
    git init -q -b main /srv/origin
    for name in b887b30 136a193 f3aa21a checkout; do
        git -C /srv/origin rm -qr --ignore-unmatch .
        tar -x -f "/run/test/$name.tar" -C /srv/origin --no-same-owner
        git -C /srv/origin add .
        git -C /srv/origin -c user.name=test -c user.email=test@localhost commit -qm "$name"
        git -C /srv/origin tag "source-$name"
    done
    git clone -q file:///srv/origin /home/clone
    chown -R 1000:1000 /home/clone
}

install_fresh() {
    refused ssd1306-128x64 state make_install PANEL=ssd1306
    refused 'FLAVOURS takes: all amd64' state make_install FLAVOURS=rpi-v9
    refused 'KVER=NAME' state make install
    refused 'apt has no linux-headers-6.1.0-absent' true make install KVER=6.1.0-absent

    make_install PANEL=ssd1306-128x64
    check_installed /usr/local 2
    check_library /usr/local
    grep -x $'dtoverlay=pmoled-i2c,panel=ssd1306-128x64\r' "$CONFIG"
    cmp /run/config.before "$CONFIG.pmoled-backup"
    dpkg --status linux-headers-amd64 | grep 'install ok installed'
    [ -z "$(find . ! -uid 1000)" ] || fail "root owns files in the clone"

    echo "==> A second run changes nothing"
    state >/run/state
    make_install PANEL=ssd1306-128x64
    state | diff /run/state -

    mount -o bind,ro /boot/firmware /boot/firmware
    refused 'Read-only file system' state make uninstall
    umount /boot/firmware

    echo "==> All is undone, though the installed oledctl cannot start"
    : >/usr/local/lib/libpmoled.so.0
    uninstall
}

uninstall() {
    make uninstall
    check_gone
    apt-get --simulate autoremove | grep '^Remv libgpiod-dev'
}

# install_release SETTING...: installs the release that is checked out, and keeps a copy of its record.
install_release() {
    empty_driver .
    # What is checked is the release's installer, and not the speed of its programs.
    sed -i 's/-O[12g]\b/-O0/' CMakeLists.txt tools/{sim,oledctl}/CMakeLists.txt
    chown -R 1000:1000 .
    rm -rf build
    make_install "$@"
    cp /var/lib/pmoled.installed /run/record.release
}

check_upgraded() {
    local path
    check_installed /usr/local 2
    cmp build/stage/usr/local/bin/oledctl /usr/local/bin/oledctl
    cmp /run/config.release "$CONFIG"
    sed -n '\,^file /boot/,d; s/^file //p' /run/record.release | while read -r path; do
        [ ! -e "$path" ] || grep -qxF "file $path" /var/lib/pmoled.installed ||
            fail "$path of the release is left, and no longer recorded"
    done
}

upgrade_from_b887b30() {
    check_out source-b887b30
    empty_tools 2 tools
    install_release PANEL=sh1106-128x64 BUS=spi PARAMS=cs=1,rotate=180,label=front
    cp "$CONFIG" /run/config.release
    check_out main

    echo '#error broken on purpose' >>drivers/pmoled/pmoled.h
    refused "broken on purpose" all_but_record make_install
    check_out main

    # Kbuild ends the whole session that setsid begins, with no chance to tidy up.
    # shellcheck disable=SC2016
    echo '$(shell kill -KILL 0)' >>drivers/pmoled/Kbuild
    refused "did not exit normally" all_but_record setsid --fork --wait make install "KVER=$(kernel)"
    check_out main

    # shellcheck disable=SC2016
    printf '#!/bin/sh\nrm "$0"\nexit 1\n' | install /dev/stdin /usr/local/bin/depmod
    refused "DKMS could not install" module_sums make_install

    mount -t tmpfs -o size=4k full /boot/firmware/overlays
    echo full >/boot/firmware/overlays/filler
    refused "No space left" installed_files make_install
    umount /boot/firmware/overlays

    echo "==> The upgrade replaces the modules and the tools, and keeps the panel"
    make_install
    check_upgraded

    echo "==> The release's block in config.txt is replaced, not doubled"
    make_install PANEL=ssd1306-128x64
    [ "$(grep dtoverlay=pmoled "$CONFIG")" = $'dtoverlay=pmoled-i2c,panel=ssd1306-128x64\r' ] ||
        fail "$(cat "$CONFIG")"
    uninstall
}

upgrade_from_f3aa21a() {
    check_out source-f3aa21a
    empty_tools 0 tools/{oledctl,sim}
    install_release
    build_released_program
    cp "$CONFIG" /run/config.release
    echo '# The card stays in this PC.' >>/etc/dkms/pmoled.flavours
    cp /etc/dkms/pmoled.flavours /run/flavours.release
    check_out main

    make_install
    check_upgraded
    check_released_program
    cmp /run/flavours.release /etc/dkms/pmoled.flavours
    uninstall
}

# The record names an install's files before any of them is made.
all_but_record() { state | grep -v -e '^/var/lib ' -e '^/var/lib/pmoled.installed '; }

install_136a193() {
    apt_install systemd
    add_kernel $OTHER
    check_out source-136a193
    install_release PANEL=ssd1306-128x64 LABEL=front
    oledctl setup sh1106-128x64 --address 0x3d --label side --console off --status --no-start
    echo 'OPTIONS=-d side --items host,cpu' >/etc/default/pmoled-status
    cp "$CONFIG" /run/config.release
    cat /etc/pmoled/* /etc/default/pmoled-status >/run/settings.release
    has_modules $OTHER || fail "the release built for one flavour only"
}

upgrade_from_136a193() {
    make_initramfs
    check_out main

    # The boot partition has its files, and no room for a second initramfs.
    cp -r /boot/firmware /run/firmware
    mount -t tmpfs -o "size=$(($(du -sk /run/firmware | cut -f1) + 500))k" small /boot/firmware
    cp -rT /run/firmware /boot/firmware
    refused "/boot/firmware is read-only or has less than" boot_images make_install
    umount /boot/firmware
    grep "$OTHER loses its pmoled modules.*FLAVOURS=all" /run/error
    ! has_modules $OTHER || fail "another flavour keeps the release's modules"

    printf '#!/bin/sh\nexit 1\n' | install /dev/stdin /etc/initramfs-tools/hooks/broken
    refused "could not be rebuilt" boot_images make_install
    rm /etc/initramfs-tools/hooks/broken

    echo "==> The upgrade rebuilds the initramfs once, and keeps the panels, the settings and the service"
    make_install
    check_upgraded
    [ "$(driver_in_initramfs)" = "$(cat VERSION)" ] || fail "the initramfs has the old driver"
    cat /etc/pmoled/* /etc/default/pmoled-status | cmp /run/settings.release -
    systemctl is-enabled pmoled-status.service
    oledctl setup --list | grep -c -e label=front -e label=side | grep -x 2
    state >/run/state
    make_install
    state | diff /run/state -
}

choose_flavours() {
    echo "==> A new kernel's hook builds the modules for this machine's flavour only"
    empty_driver /usr/src/pmoled-*+*
    add_kernel $LATER
    add_kernel $LATER_OTHER
    /etc/kernel/postinst.d/dkms $LATER
    /etc/kernel/postinst.d/dkms $LATER_OTHER 2>&1 | grep "not built for Linux $LATER_OTHER"
    has_modules $LATER || fail "a later kernel has no modules"
    ! has_modules $LATER_OTHER || fail "the hook built for another flavour"

    echo "==> An image gets every flavour, as its running kernel is foreign"
    rm -r /etc/dkms/pmoled.flavours /lib/modules/$LATER_OTHER
    make install
    has_modules $OTHER || fail "an image lacks a flavour"

    echo "==> FLAVOURS outlasts the next install, and holds for the hook too"
    make_install FLAVOURS=rpi-2712
    make_install
    add_kernel $LATER_OTHER
    /etc/kernel/postinst.d/dkms $LATER_OTHER
    has_modules $LATER_OTHER || fail "the hook left out a flavour that was asked for"
}

pass_over_kernels() {
    local old=5.10.0-30-amd64 bare=6.98.0-1-amd64 name
    echo "==> A kernel that cannot have the driver fails neither DKMS's hook nor an install"
    add_kernel $old
    mkdir -p /lib/modules/$bare/{kernel,build/include}
    touch /lib/modules/$bare/build/Makefile
    grep -vx 'CONFIG_DRM=.' "/lib/modules/$(kernel)/build/.config" >/lib/modules/$bare/build/.config
    make_install 2>/run/said
    grep "$old gets no pmoled modules: it is older than 6.1" /run/said
    grep "$bare gets no pmoled modules: it lacks CONFIG_DRM" /run/said
    for name in $old $bare; do
        /etc/kernel/postinst.d/dkms "$name" 2>&1 | grep "not built for Linux $name"
        ! has_modules "$name" || fail "Linux $name has modules"
        refused "$name cannot have the driver" state make install KVER="$name"
    done
    rm -r "/lib/modules/${old:?}" "/lib/modules/${bare:?}"
}

uninstall_upgraded() {
    oledctl setup ssd1306-128x64 --label front --status --no-start
    ls /etc/systemd/system/multi-user.target.wants/pmoled-status@front.service
    # These are the user's own, which uninstalling keeps.
    rm -r /etc/pmoled /etc/default/pmoled-status
    uninstall
}
