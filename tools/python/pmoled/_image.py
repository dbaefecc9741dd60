# SPDX-License-Identifier: MIT
"""From any Pillow image to one bit a pixel, at the panel's size."""

from __future__ import annotations

from PIL import Image, ImageChops, ImageOps

_EXIF_ORIENTATION = 0x0112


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
    return image.convert("L" if image.mode in ("1", "L", "F") else "RGB")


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


def one_bit(image: Image.Image, size: tuple[int, int] | None, dither: bool) -> Image.Image:
    """Panel.show() says what this does. With no size, the image keeps its own."""
    if not isinstance(image, Image.Image):
        raise TypeError(f"expected a Pillow image, from Image.open(), not {type(image).__name__}")
    if image.format and image.getexif().get(_EXIF_ORIENTATION, 1) != 1:
        image = ImageOps.exif_transpose(image) or image
    size = size or image.size
    scale = min(size[0] / max(image.width, 1), size[1] / max(image.height, 1))
    if image.mode != "1" or scale < 1:
        image = _eight_bits(image)
        image = image.convert("L") if dither else _brightest_channel(image)
        if scale < 1:
            fitted = max(round(image.width * scale), 1), max(round(image.height * scale), 1)
            image = image.resize(fitted, Image.Resampling.BOX)
        method = Image.Dither.FLOYDSTEINBERG if dither else Image.Dither.NONE
        image = image.convert("1", dither=method)
    return centred(image, size)
