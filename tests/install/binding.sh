#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Checks the binding with dt-schema: itself, its examples, and that it refuses what is wrong.
set -euo pipefail
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

dir=$OUT/binding
binding=$dir/pmoled.yaml
mkdir -p "$dir/spi"
# The binding refers to the kernel's own for the properties that any SPI device may have.
linux=$("$TOP/tests/stress/kernel/source.sh")
cp "$linux"/Documentation/devicetree/bindings/spi/*peripheral-props.yaml "$dir/spi"
cp "$TOP/dt-bindings/pmoled.yaml" "$binding"

# These tools report faults on their output, and most of them exit with 0 all the same.
silent() {
    local output
    output=$(output_in_tools "$@" || echo failed)
    [ -z "$output" ] || die "$1: $output"
}

validate=(dt-validate -s "$dir/schema.json" -l pmoled "$dir/example.dtb")

silent yamllint -d '{extends: relaxed, rules: {line-length: {max: 110}}}' "$binding"
silent dt-doc-validate "$binding"
silent dt-mk-schema -j -o "$dir/schema.json" "$binding" "$dir/spi"
in_tools dt-extract-example "$binding" >"$dir/example.dts"
dtc -q -o "$dir/example.dtb" "$dir/example.dts"
silent "${validate[@]}"

node=/example-0/i2c/display@3c
fdtput -t u "$dir/example.dtb" $node rotation 45
fdtput -t u "$dir/example.dtb" $node pmoled,refresh-ms 99
fdtput -t u "$dir/example.dtb" $node pmoled,colour 1
fdtput -t s "$dir/example.dtb" $node pmoled,com-layout diagonal
output_in_tools "${validate[@]}" >"$dir/refused.txt" || true
for property in rotation pmoled,refresh-ms pmoled,colour pmoled,com-layout; do
    grep -qF $property "$dir/refused.txt" || die "the binding accepts a wrong $property"
done
