# SPDX-License-Identifier: GPL-2.0-only
# Reads QEMU's trace of a Raspberry Pi's writes to its registers, and prints what a panel on the
# overlay's default pins would receive, in the form that "oledsim --kernel-log" takes.

BEGIN {
    SPI_FIFO = "0x3f204004"
    GPIO_SET = "0x3f20001c"
    GPIO_CLEAR = "0x3f200028"
    CHIP_SELECT = "0x100"       # GPIO 8
    DATA_COMMAND = "0x1000000"  # GPIO 24
    RESET = "0x2000000"         # GPIO 25
    prefix = "pmoled-spi spi0.0: [drm] "
}

# The lines are "memory_region_ops_write cpu 0 mr POINTER addr ADDRESS value VALUE ...".
$1 != "memory_region_ops_write" { next }
{ address = $7; value = $9 }

address == GPIO_SET || address == GPIO_CLEAR { high[value] = address == GPIO_SET }
address == GPIO_CLEAR && value == RESET { print prefix "wire: reset" }

address == SPI_FIFO && !high[CHIP_SELECT] && high[RESET] {
    byte = substr(value, 3)
    print prefix (high[DATA_COMMAND] ? "data: " : "command: ") (length(byte) < 2 ? "0" : "") byte
}
