#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# symbols_test.sh LIBRARY: its soname, what it needs, what it exports, and that it cannot print.
set -euo pipefail

fail() { echo "FAILED: $*" >&2; exit 1; }
dynamic() { readelf --dynamic "$1" | sed -n "s/.*($2).*\[\(.*\)\]/\1/p"; }

name=$(basename "$1") name=${name%%.so*}
[ "$(dynamic "$1" SONAME)" = "$name.so.0" ] || fail "the soname has changed"
needs=$(dynamic "$1" NEEDED | grep -vE '^(lib(c|m|stdc\+\+|gcc_s|asan|ubsan)\.so|ld-)')
if [ "$name" = libpmoled ]; then
    [ "$needs" = libdrm.so.2 ] || fail "it needs $needs"
    interface='Panel::|Bitmap::' wanted=('Panel::open(.*@@PMOLED_0.2' 'Bitmap::line(.*@@PMOLED_0.3')
else
    ! grep harfbuzz <<<"$needs" || fail "every program that links it would load HarfBuzz"
    interface='Font::|TextPage::|PictureReader::|load_' wanted=('Font::page(' 'load_picture(')
fi

exported=$(nm --dynamic --defined-only --demangle "$1" | cut -d ' ' -f 3-)
for symbol in "${wanted[@]}"; do
    grep -q "^pmoled::$symbol" <<<"$exported" || fail "it lacks $symbol"
done
! grep -vE "^(pmoled::($interface)|PMOLED_)" <<<"$exported" || fail "it exports those too"
! nm --dynamic --undefined-only --demangle "$1" |
    grep -wE 'v?[fd]?printf|__v?[fd]?printf_chk|f?puts|fwrite|perror|stderr|stdout|cerr|cout|_?exit' ||
    fail "it can print or exit"
