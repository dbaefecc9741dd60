#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Write in a frame. The picture stays after the program has ended."""

from PIL import Image, ImageDraw, ImageFont

import pmoled

panel = pmoled.Panel()
# This font has Latin, Greek, Cyrillic and Japanese, and is in the package xfonts-base.
font = ImageFont.truetype("12x13ja.pcf.gz", 13)
image = Image.new("1", panel.size)
draw = ImageDraw.Draw(image)
draw.rectangle((0, 0, panel.width - 1, panel.height - 1), outline="white")
draw.text((4, 2), "Hello!", font=font, fill="white")
panel.show(image)
