#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make install`. All that can be refused is checked, and all is compiled, before anything of an
# earlier install is replaced.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=packaging/flavours.sh
. packaging/flavours.sh
# shellcheck source=packaging/headers.sh
. packaging/headers.sh
# shellcheck source=packaging/settings.sh
. packaging/settings.sh

# The kernel that must get the driver. An image that is being built has none, unless KVER is given.
KVER=${KVER:-$(running_kernel)}

run_setup() {
    "$STAGE$PREFIX/bin/oledctl" setup ${DESTDIR:+--root "$DESTDIR" --no-start} "$@"
}

set_up_panel() {
    [ -z "$PANEL" ] ||
        run_setup "$@" --replace --ask-less ${file_to_edit:+--file "$file_to_edit"} -- "$PANEL" "${settings[@]}"
}

check() {
    local packages=(pmoled-dkms pmoled-tools python3-pmoled libpmoled{,-draw}{0,-dev}) package present=()
    [[ $PREFIX == /* && $PREFIX != *$'\n'* ]] || die "PREFIX must be an absolute path"
    PREFIX=$(realpath -ms "$PREFIX")
    [[ $PREFIX/ != /boot/* ]] || die "PREFIX cannot be in /boot"
    read_settings install 'PREFIX|DESTDIR|KVER|FLAVOURS'
    if [ -n "$PANEL" ]; then
        packaging/panel-name.sh "$PANEL" >/dev/null
    elif [ ${#settings[@]} != 0 ]; then
        die "BUS, PARAMS and other settings need PANEL"
    fi
    need_root install
    [ -z "$DESTDIR" ] || return 0
    for package in "${packages[@]}"; do
        ! installed "$package" || present+=("$package")
    done
    [ ${#present[@]} = 0 ] ||
        die "pmoled's Debian packages are installed. Remove them first: sudo apt remove ${present[*]}"
    packaging/dkms-modules check
    check_kernel
}

check_kernel() {
    local obstacle
    if [ -z "$KVER" ]; then
        compgen -G '/lib/modules/*/build/Makefile' >/dev/null ||
            die "the running kernel is not this system's, and no other has its headers." \
                "Name the kernel to build for, as KVER=NAME with a name from /lib/modules."
    elif obstacle=$(obstacle_in_kernel "$KVER"); then
        die "Linux $KVER cannot have the driver: $obstacle"
    elif [[ $KVER == *-v8* && $(getconf LONG_BIT) = 32 ]]; then
        die "a 32-bit system cannot build modules for the 64-bit kernel $KVER." \
            "See \"The 32-bit system\" in Documentation/kernels.md."
    fi
}

install_dependencies() {
    choose_headers "$KVER"
    # The package fontconfig keeps the list of fonts, which a service's user cannot.
    # shellcheck disable=SC2046
    install_packages $(build_packages) $(needs Depends) fontconfig "${headers[@]}"
    [ -z "$KVER" ] || has_headers "$KVER" || no_headers "Linux $KVER has no headers"
    # What the kernel lacks can be told only from its headers, which may just have come.
    check_kernel
}

# staged FIND-TEST...: the paths that those files of STAGE get when they are installed.
staged() { find $STAGE -mindepth 1 "$@" -printf '/%P\n' | LC_ALL=C sort; }

# All is recorded before it is made, so that `make uninstall` can undo an install that was cut short.
record_files() {
    local path lines=()
    while IFS= read -r path; do
        [ -d "$DESTDIR$path" ] || lines+=("directory $path")
    done < <(staged -type d)
    while IFS= read -r path; do
        lines+=("digest $(digest <"$STAGE$path")")
    done < <(staged -type f -path "$STAGE/etc/*")
    record "${lines[@]}" "$(staged ! -type d | sed 's/^/file /')"
}

is_installed() {
    if [ -L "$STAGE$1" ]; then
        [ "$(readlink -- "$STAGE$1")" = "$(readlink -- "$DESTDIR$1")" ]
    else
        cmp -s -- "$STAGE$1" "$DESTDIR$1"
    fi
}

# The files get their names only when all are copied, so a full disk leaves the earlier ones whole.
install_files() {
    local path
    changed=()
    trap 'rm -f -- "${changed[@]/%/$UNFINISHED}"' EXIT
    while IFS= read -r path; do
        ! is_installed "$path" || continue
        if is_users "$path"; then
            say "Keeping $DESTDIR$path, which you have changed. This version's is $PWD/$STAGE$path"
            continue
        fi
        changed+=("$DESTDIR$path")
        [ -d "$DESTDIR${path%/*}" ] || mkdir -p -- "$DESTDIR${path%/*}"
        cp -P --remove-destination -- "$STAGE$path" "$DESTDIR$path$UNFINISHED"
    done < <(staged ! -type d)
    write_to_disk
    run_setup --copy-overlays

    trap '' INT TERM HUP
    for path in "${changed[@]}"; do mv -T -- "$path$UNFINISHED" "$path"; done
    remove_stale_files
    trap - EXIT INT TERM HUP
}

# Removes what an earlier version installed, or an install with another PREFIX.
remove_stale_files() {
    local stale kept
    stale=$(recorded file | grep -vxFf <(staged ! -type d) || true)
    [ -n "$stale" ] || return 0
    remove_files <<<"$stale"
    kept=$(record_lines | grep -vxFf <(echo "file ${stale//$'\n'/$'\nfile '}"))
    write_record "$kept"
}

# Programs find the libraries through the linker's cache.
register_library() {
    [[ ${#changed[@]} = 0 && $(ldconfig -p) == *libpmoled-draw.so* ]] || ldconfig
}

check
[ -z "$DESTDIR" ] || mkdir -p -- "$DESTDIR"
lock_checkout_and_system
[ -n "$DESTDIR" ] || install_dependencies
build
said=$(set_up_panel --dry-run 2>&1) || { echo "$said" >&2 && exit 1; }
record_files
[ -n "$DESTDIR" ] || packaging/dkms-modules install "$STAGE/usr/src/pmoled-$VERSION" "$KVER"
install_files
[ -n "$DESTDIR" ] || register_library
reload_services
# An initramfs that cannot be rebuilt fails the install, but does not keep the panel from being set up.
status=0
[ -n "$DESTDIR" ] || packaging/refresh-initramfs || status=1
write_to_disk
[[ ! -e $DESTDIR/etc/udev/rules.d/72-pmoled.rules ]] ||
    say "udev reads your /etc/udev/rules.d/72-pmoled.rules in place of $(staged -name 72-pmoled.rules)"
say "pmoled $VERSION is installed; the manual is in $DESTDIR$PREFIX/share/doc/pmoled"
[[ -n $DESTDIR || $(mokutil --sb-state 2>&1) != 'SecureBoot enabled' ]] ||
    say "Secure Boot is on, so the driver loads only once DKMS's key is enrolled. To check: sudo oledctl doctor"
# Status 3 is a panel that does not answer, which may just not be wired yet.
set_up_panel || [ $? = 3 ]
[ $status = 0 ] || die "the initramfs is not up to date: see above, before you reboot"
