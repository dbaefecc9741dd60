#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Installs what this machine lacks of the packages in the given lists, or in the rig's own.
set -euo pipefail
# shellcheck source=tests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

case $(host_suite) in
bookworm | trixie) ;;
*) die "the rig needs Debian 12 or 13; a container will do" ;;
esac
mapfile -t packages < <(listed "${@:-$RIG/host-packages.txt}")
host_install "${packages[@]}"
