# SPDX-License-Identifier: MIT
"""Show Pillow images on a small OLED panel, through the pmoled driver.

    import pmoled
    from PIL import Image

    pmoled.Panel().show(Image.open("cat.png"))

pmoled.luma and pmoled.adafruit are for programs that were written for those libraries.
"""

from .errors import AccessError, BusyError, Error, NoPanelError
from .panel import Panel, Result, Scroll, SelfTest, Statistics

__all__ = ["AccessError", "BusyError", "Error", "NoPanelError", "Panel", "Result", "Scroll",
           "SelfTest", "Statistics"]
