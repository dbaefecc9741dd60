#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Installs what this machine lacks of the packages in the given lists, or in host-packages.txt.
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"

case $(host_suite) in
bookworm | trixie) ;;
*) die "the demo and the tests need Debian 12 or 13; a container will do" ;;
esac
mapfile -t packages < <(listed "${@:-$VM_DIR/host-packages.txt}")
host_install "${packages[@]}"
