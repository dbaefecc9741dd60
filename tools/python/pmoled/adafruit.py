# SPDX-License-Identifier: MIT
"""For programs that were written for Adafruit's CircuitPython library, which is not needed.

    import pmoled.adafruit as adafruit_ssd1306     # was: import adafruit_ssd1306
"""

from __future__ import annotations

from PIL import Image, ImageChops

from ._framebuffer import FrameBuffer
from ._image import centred
from ._ported import CONTRAST, DISPLAY_OFF, NORMAL, obey, start_afresh, warn_of_other_size
from .panel import Panel

# Adafruit's names for the commands that write_cmd() takes.
SET_CONTRAST, SET_NORM_INV, SET_DISP, SET_DISP_START_LINE = CONTRAST, NORMAL, DISPLAY_OFF, 0x40
_RAM_ROWS = 64


class SSD1306_I2C(FrameBuffer):
    """Drives any panel on any bus: the arguments about the bus and its pins are ignored.

    `name` is as for Panel, and the attribute `panel` is the Panel. Drawing changes only the
    buffer, until show().
    """

    def __init__(self, width: int, height: int, *bus: object, name: str | None = None,
                 **wiring: object) -> None:
        if width < 1 or height < 8 or height % 8:
            raise ValueError(f"{width}x{height} is no display's size: the height comes in eights")
        self.panel = Panel(name)
        warn_of_other_size(self.panel, (width, height))
        # Programs that fill this themselves skip the I2C control byte at its start.
        self.buffer = bytearray(b"\x40") + bytes(width * height // 8)
        super().__init__(memoryview(self.buffer)[1:], width, height)
        self.init_display()

    def init_display(self) -> None:
        """Makes the display blank, upright and on."""
        self._upright = True
        self._start_line = 0
        self._contrast_follows = False
        self.fill(0)
        self._sent = self._to_image()
        start_afresh(self.panel)

    def show(self) -> None:
        """Sends what has been drawn."""
        self.write_framebuf()

    def write_framebuf(self) -> None:
        """Does the work of show(), which calls it, as a subclass may expect."""
        self._sent = self._to_image()
        self._update_panel()

    @property
    def power(self) -> bool:
        """Whether the display is on."""
        return self.panel.power

    def poweron(self) -> None:
        """Switches the display on, with the picture that it had."""
        self.panel.power = True

    def poweroff(self) -> None:
        """Switches the display off."""
        self.panel.power = False

    def contrast(self, contrast: int) -> None:
        """Sets the brightness, from 0 to 255."""
        self.panel.contrast = contrast

    def invert(self, invert: bool) -> None:
        """Exchanges lit and dark."""
        self.panel.invert = invert

    def rotate(self, rotate: bool) -> None:
        """From the next show(), False is upside down and True is upright, as in Adafruit's."""
        self._upright = bool(rotate)

    def write_cmd(self, cmd: int) -> None:
        """Takes a byte of the commands for contrast, inversion, on, off and the start line."""
        if self._contrast_follows:
            self._contrast_follows = False
            self.contrast(cmd)
        elif cmd == SET_CONTRAST:
            self._contrast_follows = True
        elif 0 <= cmd - SET_DISP_START_LINE < _RAM_ROWS:
            self._start_line = cmd - SET_DISP_START_LINE
            self._update_panel()
        else:
            obey(self.panel, cmd)

    def _update_panel(self) -> None:
        picture = self._sent
        if self._start_line:
            ram = Image.new("1", (self.width, max(self.height, _RAM_ROWS)))
            ram.paste(picture)
            picture = ImageChops.offset(ram, 0, -self._start_line).crop((0, 0, *picture.size))
        if not self._upright:
            picture = picture.rotate(180)
        self.panel.show(centred(picture, self.panel.size))


class SSD1306_SPI(SSD1306_I2C):
    """The same, but that its buffer has no control byte."""

    def __init__(self, width: int, height: int, *bus: object, name: str | None = None,
                 **wiring: object) -> None:
        super().__init__(width, height, name=name)
        self.buffer = bytearray(len(self.buf))
        self.buf = memoryview(self.buffer)
