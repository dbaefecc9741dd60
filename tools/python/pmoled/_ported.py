# SPDX-License-Identifier: MIT
"""What the stand-ins for luma.oled and for Adafruit's library share."""

from __future__ import annotations

import warnings
from pathlib import Path

from .panel import Panel

CONTRAST, NORMAL, INVERSE, DISPLAY_OFF, DISPLAY_ON = 0x81, 0xA6, 0xA7, 0xAE, 0xAF
_PADDING = " \t\"'\N{NO-BREAK SPACE}\N{BYTE ORDER MARK}"


def _owners_contrast_and_invert(panel: Panel) -> tuple[int, bool]:
    """From the file of 'oledctl save', whose format is in settings.md, or else the overlay's."""
    path = Path("/etc/pmoled", panel.name.replace("%", "%25").replace("/", "%2F") + ".conf")
    saved = {"contrast": str(panel.default_contrast), "invert": "off"}
    try:
        for line in path.read_text("utf-8", "replace").lower().splitlines():
            key, _, value = line.partition("#")[0].partition("=")
            saved[key.strip(_PADDING)] = value.strip(_PADDING)
        contrast = int(saved["contrast"], 16 if saved["contrast"].startswith("0x") else 10)
        if saved.get("version") == "1" and 0 <= contrast <= 255:
            return contrast, saved["invert"] == "on"
    except (OSError, ValueError):
        pass  # Nothing is saved, or the file is damaged, which 'oledctl doctor' reports.
    return panel.default_contrast, False


def start_afresh(panel: Panel) -> None:
    """Those libraries set the chip up anew, so their programs count on a blank panel that is on."""
    # Drawing comes first, so that a panel that is busy is left alone.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "panel .* is off")
        panel.clear()
    panel.stop_scroll()
    panel.contrast, panel.invert = _owners_contrast_and_invert(panel)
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
