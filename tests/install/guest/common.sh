# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What both guests check. No module of ours is named to modprobe: udev must find them.

fail() {
    dmesg | tail -n 40
    echo "guest failed: $*"
    exec sleep 900
}

# eventually COMMAND...
eventually() {
    local tries=0
    until "$@"; do
        [ $((tries += 1)) -lt 1200 ] || fail "never true: $*"
        sleep 0.2
    done
}

start_udev() {
    /usr/lib/systemd/systemd-udevd --daemon
    udevadm trigger --action=add --subsystem-match="$1"
    udevadm settle --timeout=300
}

# check_rule NAME: the udev rule's work, for a panel that should have this name.
check_rule() {
    local node file record
    eventually test -e "/dev/pmoled/$1/card" -a -e "/dev/pmoled/$1/fb"
    udevadm settle --timeout=300
    case $(readlink "/dev/pmoled/$1/card"):$(readlink "/dev/pmoled/$1/fb") in
    ../../dri/card?:../../fb?) ;;
    *) fail "wrong links: $(ls -l "/dev/pmoled/$1")" ;;
    esac
    for node in card fb; do
        record=$(udevadm info "/dev/pmoled/$1/$node")
        [ "$(stat -Lc %G:%a "/dev/pmoled/$1/$node")" = video:660 ] || fail "access to $node"
        echo "$record" | grep -qx 'E: ID_SEAT=seat-pmoled' || fail "seat of $node: $record"
        ! echo "$record" | grep -qE '^E: CURRENT_TAGS=.*:(master-of-seat|seat):' ||
            fail "tags of $node: $record"
    done
    for file in /sys/class/backlight/*/brightness /sys/class/backlight/*/bl_power; do
        [ "$(stat -c %G:%a "$file")" = video:664 ] || fail "access to $file"
    done
}

pass() {
    ! dmesg | grep -E -A 30 'WARNING:|BUG:|Oops' | grep -q pmoled || fail "the kernel complained"
    echo "guest passed"
    exec sleep 900
}
