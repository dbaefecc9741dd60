# SPDX-License-Identifier: MIT
"""Drawing through KMS: one buffer of a byte a pixel, which is held after the program exits."""

from __future__ import annotations

import mmap
import os
import threading
import time
import weakref
from contextlib import closing
from ctypes import addressof, c_uint32

from PIL import Image

from . import _uapi as uapi
from ._card import Card
from .errors import BusyError


def _open_as_master(path: str) -> Card:
    # oledctl is DRM master just for the moment that it draws, so try for a second.
    for _ in range(20):
        # Without root, only opening a card that has no master makes one its master.
        card = Card(path)
        if card.succeeds(uapi.DRM_IOCTL_SET_MASTER):
            return card
        card.close()
        time.sleep(0.05)
    raise BusyError(f"another program is drawing on the panel; 'sudo fuser -v {path}' names it")


def release_picture(path: str) -> None:
    """Takes away the picture that is held, whichever program left it."""
    with closing(_open_as_master(path)) as card:
        card.call(uapi.DRM_IOCTL_PMOLED_HOLD, uapi.drm_pmoled_hold(), "release the picture")


class Screen:
    """A panel taken for drawing. The kernel frees all of it once nothing refers to this object."""

    def __init__(self, path: str) -> None:
        self._card = _open_as_master(path)
        self._lock = threading.Lock()
        self._showing = False
        self._find_crtc()
        self._make_framebuffer(self._crtc.mode.hdisplay, self._crtc.mode.vdisplay)

    def _find_crtc(self) -> None:
        crtc, self._connector, mode = c_uint32(), c_uint32(), uapi.drm_mode_modeinfo()
        resources = uapi.drm_mode_card_res(
            crtc_id_ptr=addressof(crtc), count_crtcs=1,
            connector_id_ptr=addressof(self._connector), count_connectors=1)
        self._card.call(uapi.DRM_IOCTL_MODE_GETRESOURCES, resources, "find the panel's CRTC")
        # Asking for no modes makes the kernel list them.
        for count in (0, 1):
            connector = uapi.drm_mode_get_connector(
                connector_id=self._connector, modes_ptr=addressof(mode), count_modes=count)
            self._card.call(uapi.DRM_IOCTL_MODE_GETCONNECTOR, connector, "find the panel's mode")
        self._crtc = uapi.drm_mode_crtc(
            crtc_id=crtc, mode=mode, mode_valid=1,
            set_connectors_ptr=addressof(self._connector), count_connectors=1)

    def _make_framebuffer(self, width: int, height: int) -> None:
        buffer = uapi.drm_mode_create_dumb(width=width, height=height, bpp=8)
        self._card.call(uapi.DRM_IOCTL_MODE_CREATE_DUMB, buffer, "make a buffer")
        place = uapi.drm_mode_map_dumb(handle=buffer.handle)
        self._card.call(uapi.DRM_IOCTL_MODE_MAP_DUMB, place, "map a buffer")
        self._pixels = mmap.mmap(self._card.fd, buffer.size, offset=place.offset)
        self._pitch = buffer.pitch
        framebuffer = uapi.drm_mode_fb_cmd2(
            width=width, height=height, pixel_format=uapi.DRM_FORMAT_R8,
            handles=(buffer.handle,), pitches=(buffer.pitch,))
        self._card.call(uapi.DRM_IOCTL_MODE_ADDFB2, framebuffer, "make a framebuffer")
        self._crtc.fb_id = framebuffer.fb_id

    def draw(self, picture: Image.Image) -> None:
        """Takes a one-bit image of the panel's size, and returns once it has been sent."""
        # Each of the driver's conversions leaves 0 and 255 as they are.
        pixels = picture.convert("L").tobytes("raw", "L", self._pitch)
        with self._lock:
            self._pixels[:len(pixels)] = pixels
            try:
                if self._showing:
                    dirty = uapi.drm_mode_fb_dirty_cmd(fb_id=self._crtc.fb_id)
                    self._card.call(uapi.DRM_IOCTL_MODE_DIRTYFB, dirty, "send the picture")
                else:
                    self._card.call(uapi.DRM_IOCTL_MODE_SETCRTC, self._crtc, "show the picture")
                    self._showing = True
            finally:
                # Also after Ctrl-C, which would otherwise lose the picture.
                hold = uapi.drm_pmoled_hold(hold=1)
                self._card.call(uapi.DRM_IOCTL_PMOLED_HOLD, hold, "hold the picture")


_screens: weakref.WeakValueDictionary[int, Screen] = weakref.WeakValueDictionary()
_screens_lock = threading.Lock()


def shared_screen(card: Card) -> Screen:
    """A card has one master, but many a program makes a new device object for every update."""
    number = os.fstat(card.fd).st_rdev
    with _screens_lock:
        return _screens.setdefault(number, _screens.get(number) or Screen(card.path))
