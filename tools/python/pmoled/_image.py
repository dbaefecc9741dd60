# SPDX-License-Identifier: MIT
"""From any Pillow image to one bit a pixel, at the panel's size."""

from __future__ import annotations

import io

from PIL import Image, ImageChops, ImageOps

_EXIF_ORIENTATION = 0x0112
_ON_ITS_SIDE = (5, 6, 7, 8)


def _eight_bits(image: Image.Image) -> Image.Image:
    """In mode L or RGB, with black behind what is transparent."""
    if image.mode.startswith("I"):
        wide = image.convert("I")
        # Older Pillows open a 16-bit file in mode I, which a program may also fill with 0 to 255.
        if image.mode != "I" or image.format:
            wide = wide.point(lambda level: level * (1 / 257))
        return wide.convert("L")
    if image.mode == "LAB":
        return image.getchannel("L")
    if image.mode == "La":
        image = image.convert("LA")
    if image.mode in ("LA", "PA", "RGBA", "RGBa") or "transparency" in image.info:
        black = Image.new("RGBA", image.size, "black")
        return Image.alpha_composite(black, image.convert("RGBA")).convert("RGB")
    if image.mode in ("L", "RGB"):
        return image
    return image.convert("L" if image.mode in ("1", "F") else "RGB")


def _brightest_channel(image: Image.Image) -> Image.Image:
    brightest, *others = image.split()
    for channel in others:
        brightest = ImageChops.lighter(brightest, channel)
    return brightest


def centred(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Pixel for pixel, with a dark border or cropped."""
    if image.size == size:
        return image
    result = Image.new(image.mode, size)
    result.paste(image, ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
    return result


def _shrunk(image: tuple[int, int], room: tuple[int, int]) -> tuple[int, int]:
    """The size at which an image fits, which is its own unless it is too large."""
    scale = min(room[0] / max(image[0], 1), room[1] / max(image[1], 1))
    if scale >= 1:
        return image
    return max(round(image[0] * scale), 1), max(round(image[1] * scale), 1)


def _orientation(image: Image.Image) -> object:
    return image.getexif().get(_EXIF_ORIENTATION, 1) if image.format else 1


def _file_bytes(image: Image.Image) -> bytes | None:
    """The image keeps them, as a program may show it again after closing the file."""
    kept: dict[str, bytes] = vars(image)
    if "_pmoled_file" not in kept and (file := getattr(image, "fp", None)):
        position = file.tell()
        file.seek(0)
        kept["_pmoled_file"] = file.read()
        file.seek(position)
    return kept.get("_pmoled_file")


def _decoded_small(image: Image.Image, fitted: tuple[int, int], grey: bool) -> Image.Image:
    """Of a large JPEG whose pixels have not been read yet, a copy that the decoder reduces.

    draft() shrinks an image for good, so the file is opened again to spare the caller's.
    """
    # Leave at least two pixels to average for each of the panel's.
    least = 2 * fitted[0], 2 * fitted[1]
    unread = bool(getattr(image, "tile", None)) and image.tell() == 0
    large = image.width >= 2 * least[0] and image.height >= 2 * least[1]
    if not (unread and large and (data := _file_bytes(image))):
        return image
    copy = Image.open(io.BytesIO(data))
    if (copy.size, copy.mode, _orientation(copy)) != (image.size, image.mode, _orientation(image)):
        return image  # The caller has drafted or turned it.
    copy.draft("L" if grey else copy.mode, least)
    return copy


def one_bit(image: Image.Image, size: tuple[int, int] | None, dither: bool) -> Image.Image:
    """Panel.show() says what this does. With no size, the image keeps its own."""
    if not isinstance(image, Image.Image):
        raise TypeError(f"expected a Pillow image, from Image.open(), not {type(image).__name__}")
    orientation = _orientation(image)
    fitted = None
    # Many phones write MPO, which is a JPEG with further pictures after it.
    if size and image.format in ("JPEG", "MPO"):
        on_its_side = orientation in _ON_ITS_SIDE
        stored = _shrunk(image.size, size[::-1] if on_its_side else size)
        fitted = stored[::-1] if on_its_side else stored
        image = _decoded_small(image, stored, dither)
    if orientation != 1:
        image = ImageOps.exif_transpose(image) or image
    size = size or image.size
    fitted = fitted or _shrunk(image.size, size)
    if image.mode != "1" or fitted != image.size:
        image = _eight_bits(image)
        if image.mode != "L":
            image = image.convert("L") if dither else _brightest_channel(image)
        if fitted != image.size:
            image = image.resize(fitted, Image.Resampling.BOX)
        method = Image.Dither.FLOYDSTEINBERG if dither else Image.Dither.NONE
        image = image.convert("1", dither=method)
    return centred(image, size)
