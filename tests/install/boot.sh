#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# boot.sh TARGET: builds for that arm64 kernel, boots it, and runs the core of the system tests.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

"$HERE/build.sh" "$1"
"$HERE/build.sh" "$1" "$VM_DIR/vbus"
"$TOP/tests/system/run.sh" "system-$1" core 1 --kernel "$(kernel_of "$1")" --modules "$OUT/$1"
