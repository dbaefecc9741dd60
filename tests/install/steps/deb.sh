# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The steps of `clean-root.sh deb`, in their order, as a user would type them. in-root.sh runs them.

STATUS_LINK=/etc/systemd/system/multi-user.target.wants/pmoled-status.service

# extract NAME: unpacks that source and goes there.
extract() {
    mkdir -p "/home/$1"
    tar -x -f "/run/test/$1.tar" -C "/home/$1" --no-same-owner
    cd "/home/$1" || exit
}

# keep_packages FOLDER: copies what `make deb` built to where the other roots can read it.
keep_packages() {
    mkdir -p "/run/test/$1"
    chown --reference=/run/test "/run/test/$1"
    cp build/deb/* "/run/test/$1"
}

build_packages() {
    prepare_root
    apt_install make ccache
    extract checkout
    # Lintian looks for the hardening that only an optimised build has. At -Og, GCC warns falsely of
    # uninitialised variables; `clean-root.sh make` has that warning at -O2.
    DEB_CXXFLAGS_APPEND='-Werror -g0 -Og -Wno-maybe-uninitialized' DEB_BUILD_OPTIONS=noautodbgsym make deb
    keep_packages native

    export DEB_CXXFLAGS_APPEND='-Werror -g0' DEB_BUILD_OPTIONS='noautodbgsym noopt'
    extract 136a193
    empty_driver .
    empty_tools 2 tools
    make deb
    keep_packages 136a193

    extract f3aa21a
    empty_driver .
    empty_tools 0 tools/{oledctl,sim}
    make deb
    keep_packages f3aa21a
}

cross_build_packages() {
    local arch
    cd /home/checkout || exit
    export DEB_CXXFLAGS_APPEND='-Werror -g0' DEB_BUILD_OPTIONS='noautodbgsym noopt'
    for arch in arm64 armhf; do
        make deb ARCH=$arch
        keep_packages arm
    done
}

# Apt gives a package's scripts a PATH of its own, which would hide ccache from DKMS.
install_packages() { apt-get -q -y --no-install-recommends -o "DPkg::Path=$PATH" install "/run/test/$1"/*.deb; }

install_fresh() {
    apt_install linux-headers-amd64
    echo 'file /usr/local/bin/oledctl' >/var/lib/pmoled.installed
    refused 'sudo make uninstall' true dpkg --unpack /run/test/native/pmoled-tools_*.deb
    rm /var/lib/pmoled.installed
    install_packages native
    check_installed /usr 3
    [ ! -e /etc/dkms/pmoled.flavours ] || fail "an image was tied to the flavour of the machine that built it"
    [ ! -L $STATUS_LINK ] || fail "the status screen is enabled, though nobody asked for it"
    apt_install g++ cmake libdrm-dev pkgconf
    check_library /usr

    oledctl setup ssd1306-128x64 --no-start
    mount -o bind,ro /boot/firmware /boot/firmware
    refused 'Read-only file system' working_modules dpkg --remove pmoled-dkms
    umount /boot/firmware
    uninstall
}

uninstall() {
    apt-get -q -y purge pmoled-dkms pmoled-tools python3-pmoled libpmoled{,-draw}{0,-dev}
    check_gone
}

upgrade_from_f3aa21a() {
    install_packages f3aa21a
    build_released_program
    install_packages native
    check_installed /usr 3
    check_released_program
    uninstall
}

upgrade_from_136a193() {
    install_packages 136a193
    make_initramfs
    install_packages native
    check_installed /usr 3
    [ "$(driver_in_initramfs)" = "$(cat /usr/src/pmoled-*+*/VERSION)" ] || fail "the initramfs has the old driver"
    [ -L $STATUS_LINK ] || fail "the status screen, which the release enabled, is now disabled"
}

# successor NUMBER LINE: installs a later pmoled-dkms, whose I2C module is that line and little more.
successor() {
    local package=/run/successor$1
    dpkg-deb --raw-extract /run/test/native/pmoled-dkms_*.deb "$package"
    sed -i "/^Version:/s/\$/.$1/" "$package/DEBIAN/control"
    empty_driver "$package"/usr/src/pmoled-*
    echo "$2" | tee -a "$package"/usr/src/pmoled-*/drivers/pmoled/pmoled-i2c.c
    dpkg-deb -Znone --build "$package"
    dpkg --install "$package.deb"
}

working_modules() { module_sums && dkms status; }

upgrade_to_successors() {
    refused "broken on purpose" working_modules successor 1 '#error broken on purpose'

    echo "==> Changed source is built, though the driver's version is the same"
    successor 2 'char more[] __attribute__((section(".modinfo"))) = "test=changed";'
    modinfo -k "$(kernel)" -F test pmoled-i2c | grep changed
    [ "$(dkms status pmoled | wc -l)" = 1 ] || fail "DKMS has several versions: $(dkms status)"
}
