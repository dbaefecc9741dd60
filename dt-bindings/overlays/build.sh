#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# build.sh DIRECTORY: compiles both overlays into it.
set -eu

mkdir -p "$1"
for overlay in pmoled-i2c pmoled-spi; do
    text=$(cpp -nostdinc -undef -x assembler-with-cpp "$(dirname "$0")/$overlay.dts")
    # The checks turned off mistake fragments and parameters for the nodes of a whole tree.
    printf '%s\n' "$text" | dtc -I dts -O dtb -o "$1/$overlay.dtbo" \
        -Wno-unit_address_vs_reg -Wno-simple_bus_reg -Wno-gpios_property \
        -Wno-spi_bus_reg -Wno-unique_unit_address -Wno-label_is_string
done
