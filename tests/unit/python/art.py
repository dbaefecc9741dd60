# SPDX-License-Identifier: GPL-2.0-only


def art(image):
    """A word for each row of a one-bit image, with '#' for lit."""
    return " ".join("".join("#" if image.getpixel((x, y)) else "." for x in range(image.width))
                    for y in range(image.height))
