#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kbuild.sh TREE MAKE-ARGUMENT...: runs make in the sanitizer kernel's tree, or in a copy of it.
#
# Undefined behaviour is looked for in the modules built later, not in the kernel itself.
# Lockdep runs at every lock, and is much of the run time if KASAN checks it too.
exec env -u MAKEFLAGS -u MAKELEVEL make -s -C "$1" -j"${JOBS:-$(nproc)}" ARCH=arm64 \
    CROSS_COMPILE=aarch64-linux-gnu- UBSAN_SANITIZE=n KASAN_SANITIZE_lockdep.o=n "${@:2}"
