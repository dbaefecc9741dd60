#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Builds examples/ against the files that are installed for the guest, and adds them to those.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

out=$BUILD/guest/examples usr=$BUILD/guest/stage/usr
cmake -S "$TOP/examples" -B "$out" -G Ninja --log-level=WARNING --no-warn-unused-cli \
    --toolchain "$VM_DIR/aarch64.cmake" -DCMAKE_SYSROOT="$BUILD/sysroot" \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_FLAGS='-Wall -Wextra -Werror' \
    -DCMAKE_SKIP_RPATH=ON -Dpmoled_DIR="$(dirname "$(find "$usr" -name pmoled-config.cmake)")"
cmake --build "$out"
install -D -t "$usr/share/doc/pmoled/examples" "$out"/{hello,kms,now_playing} "$TOP"/examples/*.py
