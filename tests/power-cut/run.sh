#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh KERNEL: has steps.sh change a FAT partition in a guest, while QEMU logs each write. Then it
# replays the log a sector at a time, as if the power went there. Each file must be the one from
# before that step or from after it: as the firmware finds it, and once fsck has run.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

here=$TOP/tests/power-cut out=$BUILD/power-cut
"$VM_DIR/host.sh" "$here/packages.txt"
rm -rf "$out"
mkdir -p "$out/files/overlays"
cd "$out"
export MTOOLS_SKIP_CHECK=1

# The free clusters have old data. Both directories have to grow, and their new entries lie in other
# sectors than config.txt's.
make_card() {
    head -c 2M /dev/zero | tr '\0' A >card.img
    truncate -s 67M card.img
    # Blocks that are marked as bad leave little room, without a large file to copy at each cut.
    seq 600 $((67 * 1024 - 32)) >bad-blocks
    mkfs.vfat -F 32 -s 2 -l bad-blocks card.img >/dev/null
    { seq -f '# line %g' 200 && printf '%s\n' 'include extra.txt' dtparam=audio=on; } >files/config.txt
    echo dtoverlay=ssd1306 >files/extra.txt
    touch files/f{10..35}.dat files/overlays/f{10..36}.dat
    mcopy -s -i card.img files/{config.txt,extra.txt,*.dat,overlays} ::
    cp --sparse=always card.img replay.img
}

# Prints "SECTOR PLACE" for each sector that was written, in order; PLACE is its sector in the log.
# The log is in the format of dm-log-writes: a sector for each request, and then the request's data.
written_sectors() {
    local entries place=1 first count i
    entries=$(od -An -tu8 -j16 -N8 writes.log)
    for ((; entries > 0; entries--, place += 1 + count)); do
        read -r first count < <(od -An -tu8 -j$((place * 512)) -N16 writes.log)
        for ((i = 0; i < count; i++)); do echo $((first + i)) $((place + 1 + i)); done
    done
}

# judge IMAGE BEFORE AFTER: prints each file that is as in neither step, and each that is unknown.
# Temporary files, a long name's short form, and what fsck makes of such things may be left over.
judge() {
    rm -rf files && mkdir files
    mcopy -s -i "$1" '::*' files 2>/dev/null || true
    (cd files && find . -type f -exec md5sum {} +) | awk '
        FNR == 1 { list++ }
        { sum[list, substr($0, 35)] = $1; names[substr($0, 35)] }
        END {
            for (name in names)
                if (sum[3, name] != sum[1, name] && sum[3, name] != sum[2, name] &&
                    name !~ /[.]pmoled-new|FSCK[0-9]+[.]|~[0-9][.]/)
                    print name
        }' "$2.sums" "$3.sums" -
}

# cut_power BEFORE AFTER: judges the replayed card as it is now.
cut_power() {
    local wrong
    cp --sparse=always replay.img checked.img
    fsck.vfat -a checked.img >fsck.txt 2>&1 || true
    wrong=$(judge replay.img "$1" "$2" && judge checked.img "$1" "$2")
    [ -n "$wrong" ] || { passed=$((passed + 1)) && return; }
    failed=$((failed + 1))
    echo "A cut after sector $done, in $2, damages: ${wrong//$'\n'/ }"
}

make_card
truncate -s 16M writes.log
"$VM_DIR/vm.sh" --kernel "$1" --load vfat --load nls_cp437 --load nls_ascii --load nls_utf8 \
    --out "$out" --copy "$here/steps.sh:/steps.sh" --qemu -device --qemu virtio-blk-pci,drive=card \
    --qemu -drive --qemu "if=none,id=card,driver=blklogwrites,file.filename=card.img,\
log.filename=writes.log,log-sector-size=512,log-super-update-interval=1" 'sh /steps.sh'

mapfile -t sectors < <(written_sectors)
passed=0 failed=0 done=0 before=start
while read -r step end; do
    while ((done < end)); do
        read -r sector place <<<"${sectors[done++]}"
        dd if=writes.log of=replay.img skip="$place" seek="$sector" count=1 conv=notrunc status=none
        cut_power "$before" "$step"
    done
    # All is on the card by the time that oledctl ends.
    cut_power "$step" "$step"
    before=$step
done <steps
say "Power cuts: $passed passed, $failed failed"
"$TOP/tests/support/tally.sh" record power-cut $passed $failed
