#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make uninstall`: undoes what install.sh recorded. A step that fails stops it with the record
# still there, so that running it again does the rest.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

# Sets the variable oledctl to the installed one, if it starts and can do the job, or else to a new one.
choose_oledctl() {
    oledctl=$DESTDIR$(recorded file | grep '/bin/oledctl$' | tail -n 1 || true)
    [[ $("$oledctl" setup --help 2>/dev/null) != *--uninstall* ]] || return 0
    say "The installed oledctl cannot undo the changes to the boot files, so this checkout's will"
    # shellcheck disable=SC2046
    [ -n "$DESTDIR" ] || install_packages $(build_packages)
    build
    oledctl=$STAGE$PREFIX/bin/oledctl
}

undo_setup() { "$oledctl" setup --uninstall ${DESTDIR:+--root "$DESTDIR"}; }

need_root uninstall
[ -n "$DESTDIR" ] || FLAVOURS='' packaging/dkms-modules check
[ ! -d "${DESTDIR:-/}" ] || lock_checkout_and_system
[ -e "$RECORD" ] || { say "make install has not installed pmoled here" && exit; }
grep -q '^\(file\|package\) ' "$RECORD" ||
    die "$RECORD has lost its list of files. Run make install to write it again, and then make uninstall."
trap '[ $? = 0 ] || echo "pmoled: not all is removed. Mend the fault above, and run make uninstall again." >&2' EXIT

# An install that failed while compiling the tools has recorded only packages.
if [ -n "$(recorded file)" ]; then
    choose_oledctl
    undo_setup
    if [ -z "$DESTDIR" ]; then
        packaging/dkms-modules remove
        packaging/refresh-initramfs
        # Rebuilding an initramfs runs overlays-hook, which brings the overlays back.
        undo_setup
    fi
fi
recorded file | remove_files
[ -n "$DESTDIR" ] || ldconfig
reload_services

# The packages are only marked, as something else may have come to need them.
mapfile -t packages < <(recorded package)
if [ ${#packages[@]} != 0 ]; then
    apt-mark auto "${packages[@]}" >/dev/null || true
    say "To remove the packages that were installed for pmoled: sudo apt autoremove"
fi

rm -f "$RECORD" "$RECORD$UNFINISHED"
[ -z "$DESTDIR" ] || rmdir --ignore-fail-on-non-empty "$DESTDIR/var/lib" "$DESTDIR/var"
say "pmoled is removed"
