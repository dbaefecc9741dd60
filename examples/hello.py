#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Write in a frame. The picture stays after the program has ended."""

from PIL import Image, ImageDraw

import pmoled

panel = pmoled.Panel()
image = Image.new("1", panel.size)
draw = ImageDraw.Draw(image)
draw.rectangle((0, 0, panel.width - 1, panel.height - 1), outline="white")
draw.text((4, 2), "Hello!", fill="white")
panel.show(image)
