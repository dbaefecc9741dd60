# SPDX-License-Identifier: MIT
"""Finding a panel's card node, and making ioctls on it."""

from __future__ import annotations

import errno
import fcntl
import os
import stat
import weakref
from ctypes import Structure
from pathlib import Path
from typing import NamedTuple, TypeVar

from .errors import AccessError, BusyError, Error, NoPanelError

Argument = TypeVar("Argument", bound=Structure)


class Found(NamedTuple):
    path: str  # /dev/dri/cardN, or empty while the panel is lent
    device: str  # its name on the bus
    label: str
    panel: str

    def __str__(self) -> str:
        return f"{self.label or self.device} ({self.panel})"


def _first_string(path: Path) -> str:
    return os.fsdecode(path.read_bytes()).split("\0")[0] if path.exists() else ""


def _panel_at(device: Path) -> Found | None:
    """Goes by the device's folder in sysfs, as opening a card and closing it can unblank it."""
    bound = (device / "driver").resolve().name.startswith("pmoled")
    card = next(device.glob("drm/card*"), None) if bound else None
    if not card and not os.path.exists(f"/run/oledctl/lent-{device.name}"):
        return None
    # "vendor,panel" from the device tree; else "i2c:panel", as after new_device.
    ident = _first_string(device / "of_node/compatible") or _first_string(device / "modalias")
    panel = ident.replace(":", ",").split(",")[-1].strip()
    label = _first_string(device / "of_node/label")
    return Found(f"/dev/dri/{card.name}" if card else "", device.name, label, panel)


def _card_of_node(path: str) -> str:
    """A container may have a card's node under any path, and none in /dev/dri."""
    try:
        status = os.stat(path)
    except OSError as error:
        raise NoPanelError(f"cannot open {path}: {error.strerror}") from None
    node = Path(f"/sys/dev/char/{os.major(status.st_rdev)}:{os.minor(status.st_rdev)}").resolve()
    found = _panel_at(node / "device") if stat.S_ISCHR(status.st_mode) else None
    if not found or not found.path:
        raise NoPanelError(f"{path} is not a pmoled panel; 'oledctl list' shows the panels")
    return os.path.realpath(path) if node.name.startswith("card") else found.path


def find_card(name: str | os.PathLike[str] | None) -> str:
    """The path of the card that oledctl would choose, in tools/common/panel_device.cpp."""
    if isinstance(name, os.PathLike) or name and name.startswith(("/", "./", "../")):
        return _card_of_node(os.fspath(name))
    devices = [device for bus in ("i2c", "spi")
               for device in sorted(Path("/sys/bus", bus).glob("devices/*"),
                                    key=lambda path: (len(path.name), path.name))]
    panels = list(filter(None, map(_panel_at, devices)))
    if not panels:
        raise NoPanelError("no panel found; 'oledctl doctor' says why, 'oledctl setup' sets one up")
    named = [each for each in panels if not name or name in (each.label, each.device, each.panel)]
    # A panel that this user may not open must not hide one that they may.
    allowed = [each for each in named
               if not each.path or os.access(each.path, os.R_OK | os.W_OK, effective_ids=True)]
    if named and len(allowed) <= 1:
        found = (allowed or named)[0]
        if not found.path:
            raise BusyError(f"{found} is lent to a program that drives it itself; 'oledctl list' "
                            "shows which, and how to get the panel back")
        return found.path
    problem = "there are several panels" if named else f"no panel is called {name!r}"
    raise NoPanelError(f"{problem}; choose with name=: {', '.join(map(str, allowed or panels))}")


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
        if error.errno == errno.ENOENT:
            return NoPanelError(f"there is no {self.path}: the panel has been removed, or this is "
                                "a container that has its card under another path or not at all")
        if error.errno in (errno.ENODEV, errno.ENXIO):
            return NoPanelError(f"the panel at {self.path} has been removed")
        kind = (AccessError if error.errno in (errno.EACCES, errno.EPERM)
                else BusyError if error.errno == errno.EBUSY else Error)
        return kind(error.errno, f"cannot {purpose}: {error.strerror}")
