#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""A clock that is drawn with luma's canvas, until Ctrl-C."""

import contextlib
import time

from luma.core.render import canvas

from pmoled.luma import Device

device = Device()
with contextlib.suppress(KeyboardInterrupt):
    while True:
        # Draw it all each time: the driver sends only the digits that changed.
        with canvas(device) as draw:
            draw.text((0, 0), time.strftime("%H:%M:%S"), fill="white")
        time.sleep(1 - time.time() % 1)
