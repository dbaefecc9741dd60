# SPDX-License-Identifier: GPL-2.0-only
"""What the stand-ins for luma.oled and for Adafruit's library share."""

from __future__ import annotations

import warnings

from .panel import Panel

CONTRAST, NORMAL, INVERSE, DISPLAY_OFF, DISPLAY_ON = 0x81, 0xA6, 0xA7, 0xAE, 0xAF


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


def obey(panel: Panel, *codes: int) -> None:
    """Carries out one command of the chip's, if the driver has a setting for it."""
    if len(codes) == 2 and codes[0] == CONTRAST:
        panel.contrast = codes[1]
    elif codes in ((NORMAL,), (INVERSE,)):
        panel.invert = codes[0] == INVERSE
    elif codes in ((DISPLAY_OFF,), (DISPLAY_ON,)):
        panel.power = codes[0] == DISPLAY_ON
    else:
        raise raw_access_error("the command " + " ".join(f"{code:#04x}" for code in codes))
