# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The record of what `make install` did, for `make uninstall` and for the next install. Each line
# is "file PATH", "directory PATH", "package NAME" or "digest SHA256" (see user-files.sh).

# It is not under PREFIX, so that undoing an install needs no more than DESTDIR.
RECORD=$DESTDIR/var/lib/pmoled.installed
# The end of a file's name while it is being written.
UNFINISHED=.pmoled-new

# Version 0.1.0 also recorded its overlays. They are left out, as only oledctl may write in /boot.
record_lines() { [ ! -e "$RECORD" ] || sed -E '\,^(file|directory) /boot/,d' "$RECORD"; }

# recorded KIND: the paths or names of that kind.
recorded() { record_lines | sed -n "s/^$1 //p"; }

# A DESTDIR is not the running system, and is written out when its owner unmounts or packs it.
write_to_disk() { [ -n "$DESTDIR" ] || sync; }

# write_record LINES: after a power cut at any moment, the record is the old one or the new one.
write_record() {
    ! cmp -s - "$RECORD" <<<"$1" || return 0
    mkdir -p "${RECORD%/*}"
    cat >"$RECORD$UNFINISHED" <<<"$1"
    sync -- "$RECORD$UNFINISHED"
    mv -- "$RECORD$UNFINISHED" "$RECORD"
    sync -- "${RECORD%/*}"
}

# record LINE...: adds those that are not there yet.
record() {
    local lines
    lines=$({ record_lines && printf '%s\n' "$@"; } | awk '!seen[$0]++')
    write_record "$lines"
}

# Removes the files named on standard input, but for the user's, and the recorded directories that
# this empties.
remove_files() {
    local path
    while IFS= read -r path; do
        rm -f -- "$DESTDIR$path$UNFINISHED"
        if is_users "$path"; then
            say "Keeping $DESTDIR$path, which you have changed"
        else
            rm -f -- "$DESTDIR$path"
        fi
        # Python makes this folder when root imports the package.
        [[ $path != *.py ]] || rm -rf -- "$DESTDIR${path%/*}/__pycache__"
    done
    recorded directory | LC_ALL=C sort -r | while IFS= read -r path; do
        [ ! -d "$DESTDIR$path" ] || rmdir --ignore-fail-on-non-empty -- "$DESTDIR$path"
    done
    # The files must be gone from the disk before the record forgets them.
    write_to_disk
}
