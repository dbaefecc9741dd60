#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make uninstall`: undoes what install.sh recorded.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

need_root uninstall
[ -e "$RECORD" ] || { say "make install has not installed pmoled here" && exit; }

boot=$(boot_directory)
[ -z "$boot" ] || packaging/config-txt.sh remove "$DESTDIR$boot/config.txt"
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
