#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# `make install`. All that can be refused is checked, and all is compiled, before anything of an
# earlier install is replaced.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

KVER=${KVER:-$(uname -r)}
stage=build/stage
settings=() config=

# Makes the variables on make's command line into words for `oledctl setup`. BUS and PARAMS come
# first, so that a variable such as ROTATE wins.
read_settings() {
    local name others=()
    for name in ${GIVEN:-}; do
        if [ -z "${!name}" ]; then
            continue
        elif [ "${name^^}" = CONFIG ]; then
            config=${!name}
        elif [[ ${name^^} =~ ^(PANEL|PARAMS)$ ]]; then
            printf -v "${name^^}" %s "${!name}"
        elif grep -qixF -e "setting $name" packaging/names.txt; then
            others+=("$name=${!name}")
        elif ! [[ $name =~ ^(PREFIX|DESTDIR|KVER|JOBS|V|CC|CXX|[A-Z]*FLAGS)$ ]]; then
            echo "pmoled: warning: $name is no setting of make install: see Documentation/install.md" >&2
        fi
    done
    PANEL=${PANEL:-}
    settings=(${BUS:+"bus=$BUS"} ${PARAMS:+"$PARAMS"} "${others[@]}")
}

run_setup() {
    "$stage$PREFIX/bin/oledctl" setup ${DESTDIR:+--root "$DESTDIR" --no-start} "$@" </dev/null
}

set_up_panel() {
    [ -z "$PANEL" ] || run_setup "$@" --replace ${config:+--file "$config"} -- "$PANEL" "${settings[@]}"
}

check() {
    [[ $PREFIX == /* && $PREFIX != *$'\n'* ]] || die "PREFIX must be an absolute path"
    PREFIX=$(realpath -ms "$PREFIX")
    export PREFIX
    read_settings
    if [ -n "$PANEL" ]; then
        packaging/panel-name.sh "$PANEL" >/dev/null
        [[ -n $(boot_directory) || -e $DESTDIR/sys/firmware/devicetree/base ]] ||
            die "PANEL needs a Raspberry Pi or a device tree, but there is no config.txt in" \
                "$DESTDIR/boot/firmware or $DESTDIR/boot. Leave PANEL out, and see Documentation/install.md."
    elif [ ${#settings[@]} != 0 ]; then
        die "BUS, PARAMS and other settings need PANEL"
    fi
    need_root install
    [ -z "$DESTDIR" ] || return 0
    if installed pmoled-dkms || installed pmoled-tools || installed python3-pmoled; then
        die "the Debian packages are installed. Remove them first:" \
            "apt remove pmoled-dkms pmoled-tools python3-pmoled"
    fi
    printf '%s\n' 6.1 "$KVER" | sort -CV || die "Linux $KVER is too old: the driver needs 6.1"
    if [[ $KVER == *-v8* && $(getconf LONG_BIT) = 32 ]]; then
        die "a 32-bit system cannot build modules for the 64-bit kernel $KVER." \
            "Use the 64-bit system, or see Documentation/kernels.md."
    fi
}

record() {
    mkdir -p "${RECORD%/*}"
    grep -sqxF -e "$1 $2" "$RECORD" || echo "$1 $2" >>"$RECORD"
}

# The headers of this kernel, and the metapackage that brings those of its successors.
header_packages() {
    local flavour=$KVER
    [ -e "/lib/modules/$KVER/build/Makefile" ] || echo "linux-headers-$KVER"
    while [[ $flavour == *-* ]]; do
        flavour=${flavour#*-}
        ! installed "linux-image-$flavour" || { echo "linux-headers-$flavour" && break; }
    done
}

available() { apt-get --simulate install "$1" >/dev/null 2>&1; }

install_packages() {
    local package missing=() wanted
    command -v apt-get >/dev/null || { say "No apt here: see Documentation/install.md for what is needed" && return; }
    wanted=$(echo g++ make && needs Build-Depends && needs Depends && header_packages)
    # shellcheck disable=SC2086
    wanted=$(lacking $wanted)
    [ -n "$wanted" ] || return 0
    apt_update
    for package in $wanted; do
        if [[ $package != linux-headers-* ]] || available "$package"; then
            missing+=("$package")
        elif [ "$package" = "linux-headers-$KVER" ]; then
            die "apt has no $package. Upgrade the kernel (apt full-upgrade), reboot and try again."
        fi
    done
    [ ${#missing[@]} != 0 ] || return 0
    say "Installing ${missing[*]}"
    apt_get --no-remove install "${missing[@]}"
    for package in "${missing[@]}"; do record package "$package"; done
}

# As the checkout's owner, so that sudo leaves nothing there which they cannot change.
build() {
    local owner=()
    # After a `sudo make`, only root can write in build/.
    [ "$(id -u)" != 0 ] || [ -O . ] || [ -O build ] || [ -O build/native ] ||
        owner=(setpriv --reuid "$(stat -c %u .)" --regid "$(stat -c %g .)" --clear-groups
            env -u XDG_CACHE_HOME "HOME=$PWD/build")
    say "Building oledctl and the overlays"
    "${owner[@]}" packaging/stage.sh $stage
}

make_directory() {
    [ ! -d "$DESTDIR$1/" ] || return 0
    make_directory "${1%/*}"
    mkdir "$DESTDIR$1"
    record directory "$1"
}

# place FILE PATH: copies the file next to its place, unless it is there already.
place() {
    placed+=("$2")
    record file "$2"
    ! cmp -s "$1" "$DESTDIR$2" || return 0
    make_directory "${2%/*}"
    waiting+=("$DESTDIR$2")
    # Not install(1): the boot partition is FAT, which refuses a change of mode.
    cp -P --remove-destination "$1" "$DESTDIR$2$UNFINISHED"
}

# Only when all are copied do they get their names, so a full disk leaves the earlier ones whole.
install_files() {
    local path overlays
    placed=() waiting=()
    trap 'rm -f -- "${waiting[@]/%/$UNFINISHED}"' EXIT
    while IFS= read -r path; do
        place "$stage$path" "$path"
    done < <(find $stage ! -type d -printf '/%P\n')
    overlays=$(run_setup --copy-overlays --dry-run)
    [ -z "$overlays" ] || while IFS= read -r path; do
        place "$stage$PREFIX/lib/pmoled/overlays/pmoled-${path##*pmoled-}" "${path#"${DESTDIR%/}"}"
    done <<<"$overlays"

    trap '' INT TERM HUP
    [ ${#waiting[@]} = 0 ] || sync -- "${waiting[@]/%/$UNFINISHED}"
    for path in "${waiting[@]}"; do mv -T -- "$path$UNFINISHED" "$path"; done
    remove_stale_files
    trap - EXIT INT TERM HUP
}

# What an earlier version, or another PREFIX, installed.
remove_stale_files() {
    local stale
    stale=$(recorded file | grep -vxFf <(printf '%s\n' "${placed[@]}") || true)
    [ -n "$stale" ] || return 0
    remove_files <<<"$stale"
    grep -vxFf <(echo "file ${stale//$'\n'/$'\nfile '}") "$RECORD" >"$RECORD$UNFINISHED"
    mv "$RECORD$UNFINISHED" "$RECORD"
}

install_modules() {
    # From here on there is something for `make uninstall` to undo.
    [ -e "$RECORD" ] || touch "$RECORD"
    packaging/dkms-modules install "$stage/usr/src/pmoled-$VERSION" "$KVER"
}

check
[ -n "$DESTDIR" ] || install_packages
build
said=$(set_up_panel --dry-run 2>&1) || { echo "$said" >&2 && exit 1; }
[ -n "$DESTDIR" ] || install_modules
install_files
reload_services
say "pmoled $VERSION is installed; the manual is in $DESTDIR$PREFIX/share/doc/pmoled"
# Status 3 is a panel that does not answer, which may just not be wired yet.
set_up_panel || [ $? = 3 ]
