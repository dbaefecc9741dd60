# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced with DIRECTORY and OLEDCTL, this goes to a copy of the checkout in that directory. Its CMake
# project compiles nothing and copies OLEDCTL, as tests/install compiles the real one.
unset MAKEFLAGS PANEL BUS PARAMS PREFIX DESTDIR

top=$(realpath "$(dirname "$0")/../../..")
rm -rf "$1"
mkdir -p "$1/checkout"
cd "$1/checkout" || exit
tar -c -C "$top" --exclude=./build --exclude=./.git . | tar -x --no-same-owner
printf '%s\n' 'cmake_minimum_required(VERSION 3.21)' 'project(pmoled NONE)' 'set(CMAKE_C_COMPILER cc)' \
    'set(CMAKE_INSTALL_LIBDIR lib)' 'include(packaging/folders.cmake)' 'add_subdirectory(packaging)' \
    'add_subdirectory(dt-bindings/overlays)' "install(PROGRAMS [[$2]] TYPE BIN)" \
    "install_template(tools/oledctl/status/pmoled-status.service.in \${PMOLED_SYSTEMD_DIR})" >CMakeLists.txt

fail() { echo "FAILED: $*" >&2; exit 1; }
run() { make "$@" DESTDIR="$root"; }
names() { find "$root" -printf '%P\n' | sort; }
state() { find "$root" -printf '%P %s %T@\n' | sort; }
refused() {
    local before
    before=$(state)
    ! run install "${@:2}" 2>../error || fail "accepted: ${*:2}"
    grep -F "$1" ../error
    [ "$(state)" = "$before" ] || fail "a refused install changed something"
}

root="$1/a \$root's"
mkdir "$root"
