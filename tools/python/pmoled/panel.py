# SPDX-License-Identifier: MIT
"""The Panel class: all that a new program needs."""

from __future__ import annotations

import enum
import errno
import operator
import os
import warnings
from ctypes import addressof, create_string_buffer
from typing import NamedTuple

from PIL import Image

from . import _uapi as uapi
from ._card import Card, find_card
from ._image import one_bit
from ._screen import Screen, release_picture, shared_screen
from .errors import AccessError, Error

# The first version of the driver's interface that the package can use.
_NEEDED_VERSION = (1, 2)
# The one that notices, drawing into a part and the self-test need.
_NEWER_VERSION = (1, 3)

_DIRECTIONS = {
    "left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1),
    "up-left": (-1, -1), "up-right": (1, -1), "down-left": (-1, 1), "down-right": (1, 1),
}


class Scroll(NamedTuple):
    """How a scroll is being done."""

    speed: float  # pixels a second; the chip has only a few speeds
    hardware: bool  # the chip does it, with no traffic on the bus


class Statistics(NamedTuple):
    """Counts since the driver took the panel. pmoled_drm.h describes each."""

    frames: int
    unchanged_frames: int
    messages: int
    command_bytes: int
    data_bytes: int
    clocks: int
    busy_ns: int
    start_line_moves: int
    refreshes: int
    errors: int
    losses: int
    recoveries: int


class Result(enum.Enum):
    """Of one check of the self-test."""

    NOT_CHECKED = uapi.DRM_PMOLED_TEST_NOT_CHECKED  # the bus, the chip or the board cannot tell
    PASSED = uapi.DRM_PMOLED_TEST_PASSED
    FAILED = uapi.DRM_PMOLED_TEST_FAILED


class SelfTest(NamedTuple):
    """What software can find out about a panel. pmoled_drm.h describes each field.

    Only a `status` that passed shows that the chip works: a dead one may acknowledge.
    """

    ack: Result
    status: Result
    ram: Result
    status_byte: int
    bad_bits: int
    bad_column: int
    bad_row: int
    bytes_per_second: int  # 0 if the picture could not be sent


def _band(what: str, band: range | None, size: int) -> range:
    if band is None:
        return range(size)
    if not (isinstance(band, range) and band.step == 1 and 0 <= band.start < band.stop <= size):
        raise ValueError(f"{what} must be a range within range(0, {size}), not {band!r}")
    return band


class Panel:
    """A panel of the pmoled driver.

    `name` is a label, a name on the bus such as "1-003c", a panel name such as "ssd1306-128x64"
    or the path of a device node. It is needed only if the user may open several panels.

    The picture and the settings stay when the program ends. From the first show() until then, or
    until close(), no other program can draw.
    """

    def __init__(self, name: str | os.PathLike[str] | None = None) -> None:
        # The first to open a card is made its master, which would lock out programs that draw.
        # O_ACCMODE avoids that.
        self._card = Card(find_card(name), os.O_ACCMODE)
        self._screen: Screen | None = None
        self._power_chosen = False
        info = self._identify()
        self.name: str = os.fsdecode(info.label or info.device)
        self.model: str = info.panel.decode()
        self.width: int = info.width
        self.height: int = info.height
        self.size = (self.width, self.height)
        self.default_contrast: int = info.default_contrast

    def __repr__(self) -> str:
        return f"<pmoled.Panel {self.name} ({self.model})>"

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Lets other programs draw. The picture stays until one does."""
        self._screen = None
        self._card.close()

    def release(self) -> None:
        """As close(), but takes away the picture, whichever program left it.

        The console or /dev/fbN shows again.
        """
        self._info()
        self._screen = None
        release_picture(self._card.path)
        self.close()

    def claim(self) -> None:
        """Takes the panel for drawing now, as the first show() would, but leaves its picture."""
        self._claimed_screen()

    def fd(self) -> int:
        """The card, for the other ioctls of pmoled_drm.h. It is not DRM master."""
        self._card.check_open()
        return self._card.fd

    def show(self, image: Image.Image, dither: bool = True) -> None:
        """Shows an image of any mode and size, and returns once it has been sent.

        White is lit, and what is transparent is dark. An image is centred, after being shrunk if
        it is too large. Greys and colours become patterns of dots; without `dither`, a pixel is
        lit if its red, green or blue is at least half on.
        """
        self._card.check_open()
        picture = one_bit(image, self.size, dither)
        self._claimed_screen().draw(picture)

    def show_at(self, image: Image.Image, x: int, y: int, dither: bool = True) -> None:
        """Shows an image at its own size with its corner at x, y, and leaves the rest as it is.

        Raises AccessError if snapshot() would, for the picture that is there.
        """
        self._require_driver(_NEWER_VERSION)
        part = one_bit(image, None, dither)
        screen = self._claimed_screen()
        picture = self._read_picture(uapi.DRM_PMOLED_PICTURE_AS_DRAWN)
        picture.paste(part, (x, y))
        screen.draw(picture)

    def notice(self, image: Image.Image, seconds: float, dither: bool = True) -> None:
        """Lays an image, fitted as by show(), over whatever any program draws, for that time.

        It returns at once, and the notice outlives this program. A new notice replaces the last.
        """
        self.notice_at(one_bit(image, self.size, dither), 0, 0, seconds)

    def notice_at(self, image: Image.Image, x: int, y: int, seconds: float,
                  dither: bool = True) -> None:
        """As notice(), but placed as by show_at(), and it hides only that part of the panel."""
        if not 0 <= seconds * 1000 <= uapi.DRM_PMOLED_MAX_PERIOD_MS:
            raise ValueError(f"a notice can last from 0 to 24 hours, not {seconds} seconds")
        part = one_bit(image, None, dither)
        left, top = max(x, 0), max(y, 0)
        right, bottom = min(x + part.width, self.width), min(y + part.height, self.height)
        if left >= right or top >= bottom:
            raise ValueError("no part of the notice is on the panel")
        self._require_driver(_NEWER_VERSION)
        picture = Image.new("1", self.size)
        picture.paste(part, (x, y))
        rows = create_string_buffer(picture.tobytes())
        request = uapi.drm_pmoled_cover(
            flags=uapi.DRM_PMOLED_COVER_NOTICE | uapi.DRM_PMOLED_COVER_BEGIN, size=len(rows),
            data=addressof(rows), notice_ms=round(seconds * 1000),
            x=left, y=top, width=right - left, height=bottom - top)
        self._card.call(uapi.DRM_IOCTL_PMOLED_COVER, request, "show the notice")

    def end_notice(self) -> None:
        """Takes the notice away, whichever program gave it. One from oledctl comes back."""
        self.notice(Image.new("1", self.size), 0)

    def clear(self) -> None:
        """Makes every pixel dark."""
        self.show(Image.new("1", self.size))

    def snapshot(self) -> Image.Image:
        """What the driver is showing, whichever program drew it.

        Raises AccessError if another user drew it through KMS, unless the caller is root.
        """
        return self._read_picture(0)

    @property
    def contrast(self) -> int:
        """The brightness, from 0 to 255. At 0 the panel is dim, not off."""
        return int(self._settings().contrast)

    @contrast.setter
    def contrast(self, level: int) -> None:
        if not 0 <= operator.index(level) <= 255:
            raise ValueError(f"the contrast must be from 0 to 255, not {level}")
        self._set(uapi.DRM_PMOLED_SET_CONTRAST, contrast=level)

    @property
    def invert(self) -> bool:
        """Whether lit and dark are exchanged."""
        return bool(self._settings().invert)

    @invert.setter
    def invert(self, on: bool) -> None:
        self._set(uapi.DRM_PMOLED_SET_INVERT, invert=bool(operator.index(on)))

    @property
    def power(self) -> bool:
        """Whether the panel is switched on. It keeps its picture while it is off."""
        return bool(self._settings().power)

    @power.setter
    def power(self, on: bool) -> None:
        self._set(uapi.DRM_PMOLED_SET_POWER, power=bool(operator.index(on)))
        self._power_chosen = True

    @property
    def connected(self) -> bool:
        """False while the driver's transfers fail. What is drawn shows on the panel's return.

        This sends nothing itself, so a loose wire shows only after the next picture or refresh,
        and on SPI never.
        """
        return not self._info().state & uapi.DRM_PMOLED_STATE_LOST

    def scroll(self, direction: str, speed: float = 25, *, rows: range | None = None,
               columns: range | None = None, hardware: bool = True) -> Scroll:
        """Keeps the picture, or those rows and columns of it, moving and wrapping round.

        The direction is "left", "right", "up", "down", "up-left" and so on, and the speed is in
        pixels a second. Without `hardware` the driver always does the work, at the exact speed.
        """
        if direction not in _DIRECTIONS:
            raise ValueError(f"the direction must be {', '.join(_DIRECTIONS)}; not {direction!r}")
        slowest, fastest = uapi.DRM_PMOLED_MIN_SPEED / 1000, uapi.DRM_PMOLED_MAX_SPEED / 1000
        if not slowest <= speed <= fastest:
            raise ValueError(f"the speed must be from {slowest:g} to {fastest:g}, not {speed}")
        rows, columns = _band("rows", rows, self.height), _band("columns", columns, self.width)
        dx, dy = _DIRECTIONS[direction]
        scroll = uapi.drm_pmoled_scroll(
            flags=0 if hardware else uapi.DRM_PMOLED_SCROLL_NO_ENGINE, speed=round(speed * 1000),
            dx=dx, dy=dy, x=columns.start, y=rows.start, width=len(columns), height=len(rows))
        self._card.call(uapi.DRM_IOCTL_PMOLED_SET_SCROLL, scroll, "start the scroll")
        return Scroll(scroll.actual_speed / 1000, scroll.scroller == uapi.DRM_PMOLED_SCROLLER_CHIP)

    def stop_scroll(self) -> None:
        """Puts the picture back as it was drawn."""
        still = uapi.drm_pmoled_scroll()
        self._card.call(uapi.DRM_IOCTL_PMOLED_SET_SCROLL, still, "stop the scroll")

    def statistics(self) -> Statistics:
        """Frames drawn, bytes sent, errors and recoveries."""
        stats = uapi.drm_pmoled_stats()
        self._card.call(uapi.DRM_IOCTL_PMOLED_GET_STATS, stats, "read the statistics")
        return Statistics(*(getattr(stats, name) for name in Statistics._fields))

    def selftest(self) -> SelfTest:
        """The checks of "oledctl selftest --auto". The panel flickers, and is then as before."""
        self._require_driver(_NEWER_VERSION)
        test = uapi.drm_pmoled_selftest(flags=uapi.DRM_PMOLED_SELFTEST_NEW_MODULE)
        self._card.call(uapi.DRM_IOCTL_PMOLED_SELFTEST, test, "run the self-test")
        return SelfTest(Result(test.ack), Result(test.status), Result(test.ram), test.status_byte,
                        test.bad_bits, test.bad_column, test.bad_row, test.bytes_per_second)

    def _claimed_screen(self) -> Screen:
        if self._screen is None:
            # This also raises NoPanelError once the card's path has ceased to be this panel's.
            self._warn_if_dark()
            self._screen = shared_screen(self._card)
        return self._screen

    def _read_picture(self, flags: int) -> Image.Image:
        rows = create_string_buffer((self.width + 7) // 8 * self.height)
        request = uapi.drm_pmoled_picture(flags=flags, size=len(rows), data=addressof(rows))
        try:
            self._card.call(uapi.DRM_IOCTL_PMOLED_GET_PICTURE, request, "read the picture")
        except AccessError:
            raise AccessError(f"the picture on {self.name} is another user's; only root and the "
                              "user who drew it may read it, or draw into it") from None
        return Image.frombytes("1", self.size, rows.raw)

    def _require_driver(self, needed: tuple[int, int]) -> None:
        version = self._card.call(uapi.DRM_IOCTL_VERSION, uapi.drm_version(), "identify the driver")
        if (version.version_major, version.version_minor) < needed:
            raise Error("the driver that is loaded is older than this package; reboot, to load "
                        "the one that is installed")

    def _identify(self) -> uapi.drm_pmoled_info:
        """Raises Error unless the driver is one that the package can use."""
        try:
            self._require_driver(_NEEDED_VERSION)
            return self._info()
        except Error as error:
            self._card.close()
            if error.errno != errno.EINVAL:
                raise
            raise Error("the driver was built without its own ioctls, which this package needs; "
                        "build it with CONFIG_DRM_PMOLED_IOCTL=y") from None

    def _info(self) -> uapi.drm_pmoled_info:
        info = uapi.drm_pmoled_info()
        return self._card.call(uapi.DRM_IOCTL_PMOLED_GET_INFO, info, "identify the panel")

    def _settings(self) -> uapi.drm_pmoled_settings:
        settings = uapi.drm_pmoled_settings()
        return self._card.call(uapi.DRM_IOCTL_PMOLED_GET_SETTINGS, settings, "read the settings")

    def _set(self, mask: int, **values: int) -> None:
        settings = uapi.drm_pmoled_settings(mask=mask, **values)
        self._card.call(uapi.DRM_IOCTL_PMOLED_SET_SETTINGS, settings, "change the settings")

    def _warn_if_dark(self) -> None:
        if not self.connected:
            warnings.warn(f"panel {self.name} does not answer; try 'oledctl doctor'", stacklevel=4)
        elif not self._power_chosen and not self.power:
            warnings.warn(f"panel {self.name} is off; set its power to True", stacklevel=4)
