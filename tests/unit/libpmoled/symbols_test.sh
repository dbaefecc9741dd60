#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# symbols_test.sh LIBRARY: its soname, what it needs, what it exports, and that it cannot print.
set -euo pipefail

fail() { echo "FAILED: $*" >&2; exit 1; }
dynamic() { readelf --dynamic "$1" | sed -n "s/.*($2).*\[\(.*\)\]/\1/p"; }

[ "$(dynamic "$1" SONAME)" = libpmoled.so.0 ] || fail "the soname has changed"
needs=$(dynamic "$1" NEEDED | grep -vE '^(lib(c|m|stdc\+\+|gcc_s|asan|ubsan)\.so|ld-)')
[ "$needs" = libdrm.so.2 ] || fail "it needs $needs"

exported=$(nm --dynamic --defined-only --demangle "$1" | cut -d ' ' -f 3-)
grep -q '^pmoled::Panel::open(' <<<"$exported" || fail "it lacks Panel::open"
! grep -vE '^(pmoled::(Panel|Bitmap)::|PMOLED_)' <<<"$exported" || fail "it exports those too"
! nm --dynamic --undefined-only --demangle "$1" |
    grep -wE 'v?[fd]?printf|__v?[fd]?printf_chk|f?puts|fwrite|perror|stderr|stdout|cerr|cout|_?exit' ||
    fail "it can print or exit"
