#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# cmake_test.sh CHECK BUILD: runs that check of the build as a packager would use it. BUILD is the
# finished build that these tests are part of.
# shellcheck disable=SC2317  # the checks are called by name
set -euo pipefail
unset MAKEFLAGS CFLAGS CXXFLAGS DESTDIR

top=$(realpath "$(dirname "$0")/../../..")
built=$2 work=$2/tests/unit/packaging/$1
rm -rf "$work"
mkdir -p "$work"
cd "$work"

fail() { echo "FAILED: $*" >&2; exit 1; }
configure() { rm -rf build && cmake -S "$top" -B build --log-level=WARNING "$@" >/dev/null; }
compile_commands() { grep '"command":' build/compile_commands.json; }
symbols() { nm --dynamic --just-symbols --without-symbol-versions "$@" | sort -u; }
needed() { readelf --dynamic "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\.so.*/\1/p'; }

# only_packages NAME...: from now on pkg-config knows no others.
only_packages() {
    local name
    mkdir packages
    for name; do cp "$(pkg-config --variable=pcfiledir "$name")/$name.pc" packages; done
    export PKG_CONFIG_LIBDIR=$work/packages PKG_CONFIG_PATH=
}

# compiles_with FLAG: that is the only -O that any file gets, and each file is compiled alone.
compiles_with() {
    [ "$(compile_commands | grep -oE ' -O[^ ]*' | sort -u | xargs)" = "$1" ] || fail "not only $1"
    ! compile_commands | grep -v -e " $1 " || fail "these lack $1"
    ! compile_commands | grep -E 'Unity|pch|-Wno-(maybe|subobject)' || fail "these are not plain"
}

the_packagers_flags_win() {
    configure
    compiles_with -O3
    CFLAGS=-O2 CXXFLAGS='-g -O2' configure -DCMAKE_BUILD_TYPE=Release
    compiles_with -O2
}

all_is_installed_and_inside_the_prefix() {
    local prefix=/home/pi/.local
    configure -DCMAKE_INSTALL_PREFIX=$prefix
    ! grep -r 'DESTINATION "/' build --include=cmake_install.cmake || fail "these are outside"

    DESTDIR=$work/root cmake --install "$built" --prefix $prefix >/dev/null
    ! find root ! -type d | grep -v "^root$prefix/" || fail "these are outside"
    cd root$prefix
    ls lib/pmoled/{libpmoled-run.so,overlays/pmoled-{i2c,spi}.dtbo} lib*/python3*/*/pmoled/panel.py
    grep -F "PATH=$prefix/bin:" lib/udev/rules.d/72-pmoled.rules
    for unit in lend@ restore@ status status@; do
        grep -F $prefix/bin/oledctl lib/systemd/system/pmoled-$unit.service
    done
    grep -rx prefix=$prefix --include=pmoled.pc .
    grep -rx prefix=$prefix --include=pmoled-draw.pc .
    ls include/pmoled/draw.hpp
    ! needed bin/oledctl | grep systemd || fail "every command would load that"
    bin/oledctl --version
}

the_library_alone_needs_only_libdrm() {
    only_packages libdrm
    CXXFLAGS=-O0 configure -DPMOLED_OLEDCTL=OFF -DCMAKE_DISABLE_FIND_PACKAGE_{GIF,PNG}=ON \
        -DCMAKE_UNITY_BUILD=ON --no-warn-unused-cli
    cmake --build build
    DESTDIR=$work/root cmake --install build >/dev/null
    # shellcheck disable=SC2046
    c++ -std=c++20 "$top/examples/hello.cpp" -o hello $(PKG_CONFIG_SYSROOT_DIR=$work/root \
        PKG_CONFIG_PATH=$(dirname "$(find root -name pmoled.pc)") pkg-config --cflags --libs pmoled)
}

minimal_has_the_settings_and_an_absolute_libdir_counts() {
    local libdir=$work/elsewhere/lib64
    only_packages libdrm jansson libutf8proc popt zlib
    CFLAGS=-O0 CXXFLAGS=-O0 configure --preset minimal -DCMAKE_DISABLE_FIND_PACKAGE_{GIF,PNG}=ON \
        -DCMAKE_INSTALL_PREFIX="$work/prefix" -DCMAKE_INSTALL_LIBDIR="$libdir" \
        -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 --no-warn-unused-cli
    cmake --build build
    cmake --install build >/dev/null
    ! needed prefix/bin/oledctl | grep -vxE 'lib(pmoled|drm|jansson|utf8proc|popt|z|c|m|stdc\+\+|gcc_s)|ld-.*' ||
        fail "it links those"
    [ "$(prefix/bin/oledctl --help | sed -n '/^Commands/,/^$/s/^  \([^ ]*\).*/\1/p' | xargs)" = \
        'list info stats clear contrast invert power scroll conversion refresh burn-in console save restore selftest' ] ||
        fail "$(prefix/bin/oledctl --help)"
    readelf --dynamic prefix/bin/oledctl | grep -F "[$libdir]"
    [ "$(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --variable=libdir pmoled)" = "$libdir" ] ||
        fail "$(cat "$libdir/pkgconfig/pmoled.pc")"
}

# Prints a number that grows with what is compiled and what is installed.
extent() { find build -name cmake_install.cmake -exec cat {} + | cat - build/compile_commands.json | wc -l; }

each_part_can_be_left_out() {
    local part all
    configure
    all=$(extent)
    for part in DOCTOR DRAW LEND OVERLAYS PROBE PYTHON RUN SDBUS SETUP SIMULATOR STATUS SYSTEMD TUNE UDEV; do
        find build -name cmake_install.cmake -delete
        cmake build -U 'PMOLED_*' "-DPMOLED_$part=OFF" >/dev/null
        [ "$(extent)" -lt "$all" ] || fail "PMOLED_$part leaves nothing out"
    done
    # Here doctor, lend and probe must do without the commands beside them.
    CFLAGS=-O0 CXXFLAGS=-O0 configure -DPMOLED_{DRAW,RUN,SIMULATOR}=OFF -DCMAKE_UNITY_BUILD=ON \
        -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
    cmake --build build
    build/bin/oledctl help probe
}

ctest_has_the_hosts_tests() {
    configure -DBUILD_TESTING=ON
    ctest --test-dir build --show-only >tests.txt 2>&1
    grep -e setup_test tests.txt
    grep -e Python.image tests.txt
}

folders_use_each_other_in_no_circle() {
    cd "$top/tools"
    # A pair for each #include: the folder that has it, and the one that it names.
    grep -rE '^#include "' common libpmoled libpmoled-draw oledctl/*/ |
        sed -E 's,oledctl/,,g; s,/.*:#include ", ,; s,/[^ ]*$,,; /"$/d' | tsort >/dev/null
}

# No package has a C++ compiler for musl, so this compares what the programs ask of the C library.
musl_has_all_that_the_tools_use() {
    local musl
    musl=$(find /usr/lib/*-linux-musl* -name libc.so 2>/dev/null) ||
        { echo "musl-tools is not installed" && exit 77; }
    # The compiler and glibc's headers bring in the names that begin with an underscore.
    symbols --undefined-only "$built"/bin/oled{ctl,sim} "$built"/lib/libpmoled*.so | grep -v ^_ |
        grep -xFf <(symbols --defined-only "$(cc -print-file-name=libc.so.6)") >used
    grep -x ioctl used
    # statx came with musl 1.2.5, which is newer than Debian 12's.
    ! grep -vxFf <(symbols --defined-only "$musl" && echo statx) used || fail "musl lacks those"
    # Since 1.2.4 musl has no names that end in 64. The library of "oledctl run" stands in for glibc's.
    ! grep -rnE --include='*.[ch]pp' --exclude=libc.cpp \
        '\b(TEMP_FAILURE_RETRY|off64_t|(mmap|[fl]?stat(v?fs)?|open|lseek|pread|pwrite)64)\b' "$top/tools" ||
        fail "musl lacks those"
    mkdir kernel
    ln -s /usr/include/{linux,asm-generic,"$(cc -print-multiarch)/asm"} kernel
    musl-gcc -fsyntax-only -Wall -Werror -isystem kernel -I "$top/drivers/pmoled" "$top"/drivers/pmoled/core/*/*.c
}

"$1"
