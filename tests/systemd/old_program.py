# SPDX-License-Identifier: GPL-2.0-only
"""Draws a box with luma.oled on the I2C bus that is named, and waits to be stopped."""
import signal
import sys

from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306

signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
with canvas(ssd1306(i2c(port=int(sys.argv[1])))) as draw:
    draw.rectangle((10, 5, 40, 20), fill="white")
signal.pause()
