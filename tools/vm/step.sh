#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Runs a command of a Makefile as one step, with its output in a log: see logged_step in lib.sh.
#
#   step.sh TITLE COMMAND...
set -euo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/lib.sh"
logged_step "$@"
