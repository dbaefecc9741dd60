#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh KERNEL [BOOT...]: boots one machine several times, each for one suite of the tests.
# What a boot keeps on its disk goes to the next. Logs and journals go to build/systemd.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

here=$TOP/tests/systemd out=$BUILD/systemd kernel=$1
boots=("${@:2}")
[ $# != 1 ] || { boots=(FirstBoot SecondBoot ThirdBoot FourthBoot) && rm -rf "$out"; }
root=$("$VM_DIR/root.sh" "$(host_suite)" "$VM_DIR/guest-packages.txt" "$here/packages.txt")

# These are slow on an emulated CPU, or would take the serial line from the tests.
masked=(ldconfig systemd-hwdb-update systemd-journal-catalog-update serial-getty@ttyAMA0 getty-static)
masked=("${masked[@]/%/.service}")
# A display that appears only when a test loads its driver.
later_monitor=(--qemu -device --qemu 'bochs-display,romfile=,xres=640,yres=480' --stock bochs
    --append modprobe.blacklist=bochs)
status=0 logs=()
for boot in "${boots[@]}"; do
    program=/usr/bin/systemd-tests
    case $boot in
    FirstBoot) options=(--monitor) ;;
    SecondBoot) options=("${later_monitor[@]}" --copy "$out/FirstBoot/disk:/" --tree "$here/vc4-on.dtsi") ;;
    ThirdBoot) options=("${later_monitor[@]}" --copy "$out/SecondBoot/disk:/" --tree "$here/vc4-off.dtsi") ;;
    FourthBoot)
        program="/usr/lib/systemd/system-shutdown/through-halt $program"
        options=(--copy "$out/ThirdBoot/disk:/" --copy "$here/through-halt:${program% *}"
            --copy "$TOP/tests/release/f3aa21a/zz-pmoled.conf:/vm/zz-pmoled.conf")
        ;;
    *) die "there is no boot called $boot" ;;
    esac
    mkdir -p "$out/$boot/disk"
    logs+=("$out/$boot.log")
    "$VM_DIR/vm.sh" --kernel "$kernel" --root "$root" --out "$out/$boot" --timeout 1800 \
        "${options[@]}" --copy "$here/init:/vm/init" --copy "$here/units:/etc/systemd/system" \
        --copy "$here/old_program.py:/usr/local/bin/old_program.py" \
        --copy "$BUILD/guest/bin/systemd-tests:/usr/bin/systemd-tests" \
        --append "rdinit=/vm/init systemd.show_status=no ${masked[*]/#/systemd.mask=}" \
        "$program --gtest_color=no --gtest_filter='$boot.*'" 2>&1 |
        tee "$out/$boot.log" | grep -a --line-buffered -vE '^\s*$|^\[(-+|=+| RUN +)\]' || status=$?
done

"$TOP/tests/support/tally.sh" gtest systemd $status "${logs[@]}" ||
    die "tests failed; logs and journals are in ${out#"$TOP"/}"
