# SPDX-License-Identifier: MIT
"""A luma device, for programs that were written for luma.oled. It needs luma.core.

    from pmoled.luma import ssd1306     # was: from luma.oled.device import ssd1306
"""

from __future__ import annotations

from luma.core.device import device
from luma.core.error import DeviceNotFoundError, DevicePermissionError
from luma.core.interface.serial import noop
from PIL import Image

from ._image import centred
from ._ported import obey, raw_access_error, start_afresh, warn_of_other_size
from .errors import AccessError, NoPanelError
from .panel import Panel


class Device(device):
    """Takes the arguments of luma.oled's devices, and ignores those about the bus.

    The size is the panel's unless it is given. `name` is as for Panel, and the attribute `panel`
    is the Panel.
    """

    def __init__(self, serial_interface: object = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, *, name: str | None = None,
                 **ignored: object) -> None:
        if rotate not in (0, 1, 2, 3):
            raise ValueError(f"rotate counts quarter turns, from 0 to 3, and cannot be {rotate!r}")
        try:
            self.panel = Panel(name)
        except NoPanelError as error:
            raise DeviceNotFoundError(str(error)) from None
        except AccessError as error:
            raise DevicePermissionError(str(error)) from None
        size = (width or self.panel.width, height or self.panel.height)
        warn_of_other_size(self.panel, size)
        self.capabilities(*size, rotate)
        self._contrast_found = self.panel.contrast
        self._open = True
        start_afresh(self.panel)
        # Last, as it arranges for cleanup() at exit.
        super().__init__(serial_interface=noop())

    def display(self, image: Image.Image) -> None:
        """Shows an image of the device's size."""
        if image.size != self.size:
            raise ValueError(f"the image's size is {image.size}, but the device's is {self.size}")
        self.panel.show(centred(self.preprocess(image), self.panel.size))

    def command(self, *codes: int) -> None:
        """Takes the commands for contrast, inversion, on and off, as hide() and the like send."""
        obey(self.panel, *codes)

    def data(self, data: object) -> None:
        """Refuses: pictures go through display()."""
        raise raw_access_error("raw data")

    def cleanup(self) -> None:
        """Leaves the panel blank, unless `persist` is true. It is called at exit."""
        if not self._open:
            return
        self._open = False
        with self.panel:
            if not self.persist:
                # Blank rather than off, so that the next program's picture is seen.
                start_afresh(self.panel)
                self.panel.contrast = self._contrast_found


# The driver knows which chip there is.
ch1115 = sh1106 = sh1107 = ssd1305 = ssd1306 = ssd1309 = ssd1315 = ssd1316 = Device
