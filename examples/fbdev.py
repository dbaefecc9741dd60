#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Draw a frame and its diagonals through fbdev: fbdev.py /dev/fb1"""

import sys
from pathlib import Path

if len(sys.argv) != 2:
    sys.exit(__doc__)
device = Path(sys.argv[1]).resolve()
about = Path("/sys/class/graphics") / device.name
width, height = map(int, (about / "virtual_size").read_text().split(","))
stride = int((about / "stride").read_text())
depth = int((about / "bits_per_pixel").read_text()) // 8
if depth == 0:
    sys.exit("This example needs 16 or 32 bits a pixel, but the panel has depth=1.")
picture = bytearray(stride * height)


def light(x: int, y: int) -> None:
    start = y * stride + x * depth
    picture[start:start + depth] = b"\xff" * depth


for x in range(width):
    slope = x * height // width
    for y in (0, slope, height - 1 - slope, height - 1):
        light(x, y)
for y in range(height):
    light(0, y)
    light(width - 1, y)

# Write the whole picture each time; the driver sends only what changed.
with device.open("r+b") as framebuffer:
    framebuffer.write(picture)
