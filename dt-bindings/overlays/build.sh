#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# build.sh DIRECTORY [DTC [C-COMPILER]]: compiles both overlays into that directory.
set -eu

mkdir -p "$1"
for overlay in pmoled-i2c pmoled-spi; do
    text=$("${3:-cc}" -E -nostdinc -undef -x assembler-with-cpp "$(dirname "$0")/$overlay.dts")
    # The checks turned off mistake fragments and parameters for the nodes of a whole tree.
    printf '%s\n' "$text" | "${2:-dtc}" -I dts -O dtb -o "$1/$overlay.dtbo" \
        -Wno-unit_address_vs_reg -Wno-simple_bus_reg -Wno-gpios_property \
        -Wno-spi_bus_reg -Wno-unique_unit_address -Wno-label_is_string
done
