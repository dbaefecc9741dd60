# SPDX-License-Identifier: GPL-2.0-only
"""Finding a panel's card node, and making ioctls on it."""

from __future__ import annotations

import errno
import fcntl
import os
import weakref
from ctypes import Structure
from pathlib import Path
from typing import NamedTuple, TypeVar

from .errors import AccessError, Error, NoPanelError

Argument = TypeVar("Argument", bound=Structure)


class Found(NamedTuple):
    path: str  # /dev/dri/cardN
    device: Path  # on its bus, in sysfs
    label: str
    panel: str

    def __str__(self) -> str:
        return f"{self.label or self.device.name} ({self.panel})"


def _first_string(path: Path) -> str:
    return os.fsdecode(path.read_bytes()).split("\0")[0] if path.exists() else ""


def _all_panels() -> list[Found]:
    """Goes by sysfs, as opening a card and closing it again can unblank it."""
    found = []
    for card in sorted(Path("/sys/class/drm").glob("card*")):
        device = (card / "device").resolve()
        if "-" in card.name or not (device / "driver").resolve().name.startswith("pmoled"):
            continue
        # "vendor,panel" from the device tree; else "i2c:panel", as after new_device.
        ident = _first_string(device / "of_node/compatible") or _first_string(device / "modalias")
        panel = ident.replace(":", ",").split(",")[-1].strip()
        label = _first_string(device / "of_node/label")
        found.append(Found(f"/dev/dri/{card.name}", device, label, panel))
    return found


def _device_behind(path: str) -> Path:
    try:
        number = os.stat(path).st_rdev
    except OSError as error:
        raise NoPanelError(f"cannot open {path}: {error.strerror}") from None
    return Path(f"/sys/dev/char/{os.major(number)}:{os.minor(number)}/device").resolve()


def find(name: str | None) -> Found:
    """The panel with this label, name on the bus, panel name or path; or the only one."""
    panels = matching = _all_panels()
    if not panels:
        raise NoPanelError("no panel found; 'oledctl doctor' says why, 'oledctl setup' sets one up")
    if name and name.startswith(("/", "./", "../")):
        device = _device_behind(name)
        matching = [each for each in panels if each.device == device]
    elif name:
        matching = [each for each in panels if name in (each.label, each.device.name, each.panel)]
    if len(matching) == 1:
        return matching[0]
    problem = "there are several panels" if matching else f"no panel is called {name!r}"
    raise NoPanelError(f"{problem}; choose with name=: {', '.join(map(str, matching or panels))}")


class Card:
    """An open card node. It is closed by close(), or when nothing refers to it any more."""

    def __init__(self, path: str, access_mode: int = os.O_RDWR) -> None:
        self.path = path
        try:
            self.fd = os.open(path, access_mode)
        except OSError as error:
            if error.errno != errno.EACCES:
                raise self._explain(error, f"open {path}") from None
            raise AccessError(f"no permission to open {path}; join the group 'video' with "
                              "'sudo adduser $USER video', then log in again") from None
        self._closer = weakref.finalize(self, os.close, self.fd)
        # The program's own exit handlers may still want to draw.
        self._closer.atexit = False

    def close(self) -> None:
        self._closer()

    def call(self, request: int, argument: Argument, purpose: str) -> Argument:
        """Returns the argument as the kernel left it. The purpose completes "cannot ..."."""
        self.check_open()
        while True:
            try:
                fcntl.ioctl(self.fd, request, argument)
                return argument
            except OSError as error:
                if error.errno not in (errno.EINTR, errno.EAGAIN):
                    raise self._explain(error, purpose) from None

    def check_open(self) -> None:
        if not self._closer.alive:
            raise ValueError("the panel has been closed")

    def succeeds(self, request: int) -> bool:
        """Makes an ioctl that takes no argument and that may well be refused."""
        try:
            fcntl.ioctl(self.fd, request)
        except OSError:
            return False
        return True

    def _explain(self, error: OSError, purpose: str) -> Error:
        if error.errno in (errno.ENODEV, errno.ENOENT, errno.ENXIO):
            return NoPanelError(f"the panel at {self.path} has been removed")
        return Error(error.errno, f"cannot {purpose}: {error.strerror}")
