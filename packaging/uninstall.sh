#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make uninstall`: undoes what install.sh recorded.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

# That release's oledctl has no setup command. Lines that follow the block stay under [all].
remove_first_releases_block() {
    LC_ALL=C sed -zEi --follow-symlinks \
        -e 's/\r?\n# BEGIN pmoled[^\n]*the newline before.*\n# END pmoled\r?\n$//' \
        -e 's/# BEGIN pmoled.*\n# END pmoled\r?\n$//; s/# BEGIN pmoled.*\n# END pmoled/[all]/' "$1"
    rm -f -- "$(realpath -- "$1").pmoled-backup"
}

need_root uninstall
[ -e "$RECORD" ] || { say "make install has not installed pmoled here" && exit; }

boot=$(boot_directory)
if [ -n "$boot" ]; then
    oledctl=$DESTDIR$(recorded file | grep -m 1 '/bin/oledctl$' || true)
    if "$oledctl" setup --help &>/dev/null; then
        "$oledctl" setup --undo --root "$DESTDIR"
    else
        remove_first_releases_block "$DESTDIR$boot/config.txt"
    fi
    # A kernel's upgrade on Ubuntu leaves copies that the record does not have.
    rm -f -- "$DESTDIR$boot"/*/overlays/pmoled-{i2c,spi}.dtbo
fi
[[ -n $DESTDIR || ! -d /run/systemd/system ]] || systemctl disable --now pmoled-status 2>/dev/null || true
[ -n "$DESTDIR" ] || packaging/dkms-modules remove
recorded file | remove_files
reload_services

# Something else may have come to need them, which is for apt to say.
mapfile -t packages < <(recorded package)
if [ ${#packages[@]} != 0 ]; then
    apt-mark auto "${packages[@]}" >/dev/null || true
    say "To remove the packages that were installed for pmoled: sudo apt autoremove"
fi

rm -f "$RECORD" "$RECORD$UNFINISHED"
[ -z "$DESTDIR" ] || rmdir --ignore-fail-on-non-empty "$DESTDIR/var/lib" "$DESTDIR/var"
say "pmoled is removed"
