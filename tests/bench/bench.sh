#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Runs the benchmark in a guest. Tables, profiles and the chart go to build/bench.
#
#   bench.sh KERNEL [PART...]
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

here=$TOP/tests/bench
out=$BUILD/bench
kernel=$1
peer=$("$here/peer.sh" "$kernel")

built=$BUILD/bench-guest
parts=("${@:2}")

# is_chosen REGEX: whether a part of that name is to run.
is_chosen() { [ ${#parts[@]} = 0 ] || [[ " ${parts[*]} " =~ \ ($1)\  ]]; }

rm -rf "$out"
mkdir -p "$out/luma" "$out/inputs"
if is_chosen jobs; then
    say "Making the inputs"
    /usr/bin/python3 "$here/jobs/inputs.py" "$out/inputs" "${SEED:-1}"
fi
if is_chosen 'films|run'; then
    say "Recording luma.oled"
    for device in ssd1306 sh1106; do
        /usr/bin/python3 "$here/luma_film.py" $device "$out/luma" "$here"/films/*.pbm
    done
fi

# With -icount the guest's clock is its instructions, whatever the load on this machine.
# The monitor's cursor would blink into the counts.
say "Running the benchmark on Linux $(cat "$kernel/release")"
only=${ONLY:-}
"$VM_DIR/vm.sh" --kernel "$kernel" --monitor --timeout 3600 --out "$out" \
    --modules "$BUILD/modules/${kernel##*/}" --modules "$peer" --load ssd130x-i2c --load ssd130x-spi \
    --qemu -icount --qemu shift=0,sleep=off --append vt.global_cursor_default=0 \
    --copy "$built/stage/usr:/usr" --copy "$built/bin/pmoled-bench:/usr/bin/pmoled-bench" \
    --copy "$built/bin/pmoled-job:/usr/bin/pmoled-job" --copy "$here:/bench" \
    --copy "$out/luma:/luma" --copy "$out/inputs:/inputs" \
    "mount -t tracefs tracefs /sys/kernel/tracing && ONLY=${only@Q} pmoled-bench ${parts[*]@Q}"
