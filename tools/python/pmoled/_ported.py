# SPDX-License-Identifier: GPL-2.0-only
"""What the stand-ins for luma.oled and for Adafruit's library share."""

from __future__ import annotations

import warnings

from .panel import Panel


def start_afresh(panel: Panel) -> None:
    """Those libraries set the chip up anew, so their programs count on a blank panel that is on."""
    # Drawing comes first, so that a panel that is busy is left alone.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "panel .* is off")
        panel.clear()
    panel.stop_scroll()
    panel.invert = False
    panel.contrast = panel.default_contrast
    panel.power = True


def warn_of_other_size(panel: Panel, size: tuple[int, int]) -> None:
    if size != panel.size:
        warnings.warn(f"the program draws {size[0]}x{size[1]}, but the panel is {panel.width}x"
                      f"{panel.height}; the picture is centred", stacklevel=3)


def raw_access_error(what: str) -> NotImplementedError:
    return NotImplementedError(f"{what} cannot go to a chip that the driver looks after; "
                               "start the original program with 'oledctl run' instead")
