#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kbuild.sh TREE MAKE-ARGUMENT...: runs make in the sanitizer kernel's tree, or in a copy of it.
#
# Undefined behaviour is looked for in the modules built later, not in the kernel itself.

# These passes take much of the compiler's time, and give an emulated processor next to nothing.
skipped=(-fno-{code-hoisting,expensive-optimizations,gcse,ipa-icf,schedule-insns,schedule-insns2,tree-pre})
exec env -u MAKEFLAGS -u MAKELEVEL make -s -C "$1" -j"${JOBS:-$(nproc)}" ARCH=arm64 \
    CROSS_COMPILE=aarch64-linux-gnu- UBSAN_SANITIZE=n KCFLAGS="${skipped[*]}" "${@:2}"
