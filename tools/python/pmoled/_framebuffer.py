# SPDX-License-Identifier: MIT
"""The drawing methods of Adafruit's displays."""

from __future__ import annotations

import functools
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
        if color is not None:
            self.fill_rect(x, y, 1, 1, color)
            return None
        columns, rows = self._place(x, y, 1, 1)
        if not columns or not rows:
            return None
        return self.buf[rows[0] // 8 * self.width + columns[0]] >> rows[0] % 8 & 1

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
        columns, rows = self._place(x, y, width, height)
        if fill:
            self._paint(columns, rows, color)
            return
        for edge in (slice(1), slice(-1, None)):
            self._paint(columns[edge], rows, color)
            self._paint(columns, rows[edge], color)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        """Draws a line, with both of its ends."""
        steps = max(abs(x_1 - x_0), abs(y_1 - y_0), 1)

        def along(start: int, end: int, step: int) -> int:
            # The nearest pixel; of two that are as near, the one towards the start.
            distance = (2 * step * abs(end - start) + steps - 1) // (2 * steps)
            return start + distance if end > start else start - distance

        for step in range(steps + 1):
            self.pixel(along(x_0, x_1, step), along(y_0, y_1, step), color)

    def circle(self, center_x: int, center_y: int, radius: int, color: int) -> None:
        """Draws a circle that is 2 * radius - 1 pixels across."""
        far, near = radius - 1, 0
        while far >= near:
            for across, down in ((far, near), (near, far)):
                for x in (center_x - across, center_x + across):
                    self.pixel(x, center_y - down, color)
                    self.pixel(x, center_y + down, color)
            if far**2 + near**2 <= radius**2:
                near += 1
            if far**2 + near**2 > radius**2:
                far -= 1

    def text(self, string: str, x: int, y: int, color: int, *, font_name: str = "font5x8.bin",
             size: int = 1) -> None:
        """Writes lines of text in a font file of Adafruit's, enlarged `size` times."""
        width, height, font = _load_font(font_name)
        for number, line in enumerate(string.split("\n")):
            top = y + number * height * size
            for index, code in enumerate(line.encode("latin-1", "replace")):
                for column, bits in enumerate(font[code * width:(code + 1) * width]):
                    left = x + (index * (width + 1) + column) * size
                    for row in range(height):
                        if bits >> row & 1:
                            self.fill_rect(left, top + row * size, size, size, color)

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
        self._from_image(img.rotate(-90 * self._rotation, expand=True))

    def _place(self, x: int, y: int, width: int, height: int) -> tuple[range, range]:
        """The columns and rows of the buffer that a rectangle covers."""
        if self._rotation % 2:
            x, y, width, height = y, x, height, width
        if self._rotation in (1, 2):
            x = self.width - x - width
        if self._rotation in (2, 3):
            y = self.height - y - height
        return (range(max(x, 0), min(x + width, self.width)),
                range(max(y, 0), min(y + height, self.height)))

    def _paint(self, columns: range, rows: range, color: int) -> None:
        for row in rows:
            start, bit = row // 8 * self.width, 1 << row % 8
            for index in range(start + columns.start, start + columns.stop):
                self.buf[index] = self.buf[index] | bit if color else self.buf[index] & ~bit

    # Transposed, a column is a row of bytes, which Pillow's "1;R" packs from bit 0 up.
    def _to_image(self) -> Image.Image:
        columns = b"".join(bytes(self.buf[x::self.width]) for x in range(self.width))
        transposed = Image.frombytes("1", (self.height, self.width), columns, "raw", "1;R")
        return transposed.transpose(Image.Transpose.TRANSPOSE)

    def _from_image(self, picture: Image.Image) -> None:
        columns = picture.transpose(Image.Transpose.TRANSPOSE).tobytes("raw", "1;R")
        self.buf[:] = b"".join(columns[page::self.pages] for page in range(self.pages))
