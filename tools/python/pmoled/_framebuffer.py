# SPDX-License-Identifier: MIT
"""The drawing methods of Adafruit's displays."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable
from pathlib import Path

from PIL import Image


@functools.lru_cache(maxsize=4)
def _load_font(name: str) -> tuple[int, int, bytes]:
    """A width, a height, and a byte for each column of 256 characters, with the top in bit 0."""
    try:
        data = Path(name).read_bytes()
    except FileNotFoundError:
        raise FileNotFoundError(f"text() needs Adafruit's font file {name}, as their library does, "
                                f"and there is none at {Path(name).absolute()}") from None
    if not data or len(data) != 2 + 256 * data[0]:
        raise RuntimeError(f"{name} is not a font in the format of font5x8.bin")
    return data[0], data[1], data[2:]


@functools.lru_cache(maxsize=512)
def _dots(columns: bytes, height: int) -> list[tuple[int, int]]:
    """Where a character's pixels are."""
    return [(x, y) for x, bits in enumerate(columns) for y in range(height) if bits >> y & 1]


@functools.lru_cache(maxsize=None)
def _painting_table(bits: int, lit: bool) -> bytes:
    """For translate(): each byte with those bits lit, or dark."""
    return bytes(byte | bits if lit else byte & ~bits for byte in range(256))


def _along(start: int, end: int, steps: int) -> Iterable[int]:
    """The nearest pixel at each step; of two that are as near, the one towards the start."""
    sign, distance = (1, end - start) if end > start else (-1, start - end)
    if distance == 0:
        return itertools.repeat(start, steps + 1)
    if distance == steps:
        return range(start, end + sign, sign)
    # In these units a pixel is 2 * steps long, and the division rounds down.
    pixel = 2 * steps
    first = start * pixel + (steps - 1 if sign > 0 else steps)
    return [place // pixel for place in range(first, first + 2 * sign * distance * (steps + 1),
                                              2 * sign * distance)]


class FrameBuffer:
    """A picture in which a byte is eight pixels of a column, with the top one in bit 0.

    A color of 0 is dark, and any other is lit. What falls outside the picture is left out.
    """

    def __init__(self, buf: memoryview, width: int, height: int) -> None:
        self.buf = buf
        self.width = self.stride = width
        self.height = height
        self.pages = height // 8
        self._rotation = 0

    @property
    def rotation(self) -> int:
        """Quarter turns clockwise, from 0 to 3, of what is drawn from now on."""
        return self._rotation

    @rotation.setter
    def rotation(self, val: int) -> None:
        if val not in (0, 1, 2, 3):
            raise RuntimeError(f"rotation counts quarter turns, from 0 to 3, and cannot be {val!r}")
        self._rotation = val

    def fill(self, color: int) -> None:
        """Sets every pixel."""
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        """Sets a pixel, or without a color returns it."""
        if self._rotation:
            x, y = self._turn(x, y)
        if not (0 <= x < self.width and 0 <= y < self.height):
            return None
        if color:
            self.buf[(y >> 3) * self.width + x] |= 1 << (y & 7)
        elif color is None:
            return self.buf[(y >> 3) * self.width + x] >> (y & 7) & 1
        else:
            self.buf[(y >> 3) * self.width + x] &= ~(1 << (y & 7))
        return None

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        """Draws a line to the right."""
        self.fill_rect(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        """Draws a line downwards."""
        self.fill_rect(x, y, 1, height, color)

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        """Draws a solid rectangle."""
        self._paint(*self._place(x, y, width, height), color)

    def rect(self, x: int, y: int, width: int, height: int, color: int, *,
             fill: bool = False) -> None:
        """Draws the outline of as much of a rectangle as lies in the picture, or fills it."""
        left, top, right, bottom = self._place(x, y, width, height)
        if fill:
            self._paint(left, top, right, bottom, color)
        elif left < right and top < bottom:
            self._paint(left, top, right, top + 1, color)
            self._paint(left, bottom - 1, right, bottom, color)
            self._paint(left, top, left + 1, bottom, color)
            self._paint(right - 1, top, right, bottom, color)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        """Draws a line, with both of its ends."""
        steps = max(abs(x_1 - x_0), abs(y_1 - y_0))
        self._plot(zip(_along(x_0, x_1, steps), _along(y_0, y_1, steps)), color)

    def circle(self, center_x: int, center_y: int, radius: int, color: int) -> None:
        """Draws a circle that is 2 * radius - 1 pixels across."""
        points: list[tuple[int, int]] = []
        far, near = radius - 1, 0
        while far >= near:
            for across, down in ((far, near), (near, far)):
                left, right = center_x - across, center_x + across
                top, bottom = center_y - down, center_y + down
                points += (left, top), (right, top), (left, bottom), (right, bottom)
            if far * far + near * near <= radius * radius:
                near += 1
            if far * far + near * near > radius * radius:
                far -= 1
        self._plot(points, color)

    def text(self, string: str, x: int, y: int, color: int, *, font_name: str = "font5x8.bin",
             size: int = 1) -> None:
        """Writes lines of text in a font file of Adafruit's, enlarged `size` times."""
        width, height, font = _load_font(font_name)
        for number, line in enumerate(string.split("\n")):
            top = y + number * height * size
            for index, code in enumerate(line.encode("latin-1", "replace")):
                left = x + index * (width + 1) * size
                dots = _dots(font[code * width:(code + 1) * width], height)
                if size == 1:
                    self._plot([(left + across, top + down) for across, down in dots], color)
                    continue
                for across, down in dots:
                    self.fill_rect(left + across * size, top + down * size, size, size, color)

    def blit(self) -> None:
        """Refuses, as Adafruit's does."""
        raise NotImplementedError("Adafruit's library has no working blit(); use image()")

    def scroll(self, delta_x: int, delta_y: int) -> None:
        """Moves the picture once, whatever the rotation. The strip that it leaves is unchanged."""
        picture = self._to_image()
        picture.paste(picture.copy(), (delta_x, delta_y))
        self._from_image(picture)

    def image(self, img: Image.Image) -> None:
        """Replaces the picture with a Pillow image of the same size, in mode 1."""
        if img.mode != "1":
            raise ValueError(f'the image is in mode {img.mode}; use image.convert("1")')
        size = (self.height, self.width) if self._rotation % 2 else (self.width, self.height)
        if img.size != size:
            raise ValueError(f"the image's size is {img.size}, but the display's is {size}")
        self._from_image(img.rotate(-90 * self._rotation, expand=True) if self._rotation else img)

    def _turn(self, x: int, y: int) -> tuple[int, int]:
        """The column and row of the buffer for a pixel that is drawn with a rotation."""
        if self._rotation == 1:
            return self.width - 1 - y, x
        if self._rotation == 2:
            return self.width - 1 - x, self.height - 1 - y
        return y, self.height - 1 - x

    def _plot(self, points: Iterable[tuple[int, int]], color: int) -> None:
        """As pixel() for each, without the cost of a call."""
        buf, width, height = self.buf, self.width, self.height
        for x, y in itertools.starmap(self._turn, points) if self._rotation else points:
            if 0 <= x < width and 0 <= y < height:
                if color:
                    buf[(y >> 3) * width + x] |= 1 << (y & 7)
                else:
                    buf[(y >> 3) * width + x] &= ~(1 << (y & 7))

    def _place(self, x: int, y: int, width: int, height: int) -> tuple[int, int, int, int]:
        """A rectangle's left and top in the buffer, and the column and row that are after it."""
        if self._rotation % 2:
            x, y, width, height = y, x, height, width
        if self._rotation in (1, 2):
            x = self.width - x - width
        if self._rotation in (2, 3):
            y = self.height - y - height
        right, bottom = x + width, y + height
        return (x if x > 0 else 0, y if y > 0 else 0, right if right < self.width else self.width,
                bottom if bottom < self.height else self.height)

    def _paint(self, left: int, top: int, right: int, bottom: int, color: int) -> None:
        """Paints what _place() gave, a page of eight rows at a time."""
        buf = self.buf
        while left < right and top < bottom:
            next_page = (top | 7) + 1
            bits = 0xFF << (top & 7) & 0xFF
            if bottom < next_page:
                bits &= 0xFF >> (next_page - bottom)
            start = (top >> 3) * self.width + left
            if right - left == 1:
                buf[start] = buf[start] | bits if color else buf[start] & ~bits
            else:
                run = buf[start:start + right - left]
                run[:] = bytes(run).translate(_painting_table(bits, bool(color)))
            top = next_page

    # Transposed, a column is a row of bytes, which Pillow's "1;R" packs from bit 0 up.
    def _to_image(self) -> Image.Image:
        pages = Image.frombytes("L", (self.width, self.pages), bytes(self.buf))
        columns = pages.transpose(Image.Transpose.TRANSPOSE).tobytes()
        transposed = Image.frombytes("1", (self.height, self.width), columns, "raw", "1;R")
        return transposed.transpose(Image.Transpose.TRANSPOSE)

    def _from_image(self, picture: Image.Image) -> None:
        columns = picture.transpose(Image.Transpose.TRANSPOSE).tobytes("raw", "1;R")
        self.buf[:] = b"".join([columns[page::self.pages] for page in range(self.pages)])
