#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh KERNEL: runs overlays_test.cpp in a guest. The logs go to build/overlay-test.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"

here=$TOP/tests/overlays out=$BUILD/overlay-test status=0
"$TOP/dt-bindings/overlays/build.sh" "$out/overlays"
dtc -q -o "$out/overlays/buses.dtbo" "$here/buses.dts"
"$VM_DIR/modules.sh" "$1/build" "$here/loader" "$out/loader"
"$VM_DIR/vm.sh" --kernel "$1" --modules "$out/loader" --load overlay_loader --out "$out" \
    --copy "$out/overlays:/overlays" --copy "$BUILD/guest/bin/overlay-tests:/usr/bin/overlay-tests" \
    'overlay-tests --gtest_color=no' 2>&1 | tee "$out/guest.log" || status=$?
"$TOP/tests/support/tally.sh" gtest overlays $status "$out/guest.log"
