# SPDX-License-Identifier: GPL-2.0-only
"""Makes the files that the jobs read: two of each kind, whose names start with 0 and 1.

Usage: inputs.py FOLDER SEED
"""
import random
import sys

from PIL import Image, ImageChops, ImageDraw, ImageOps

folder, seed = sys.argv[1:]
chance = random.Random(seed)


def clouds(size: tuple[int, int]) -> Image.Image:
    """Has detail at every scale, and so compresses as a photograph does."""
    image = Image.new("RGB", size, "grey")
    for cell, share in ((size[0] // 4, 0.9), (size[0] // 16, 0.3), (6, 0.1), (1, 0.03)):
        grid = (size[0] // max(cell, 1) + 1, size[1] // max(cell, 1) + 1)
        noise = Image.frombytes("RGB", grid, chance.randbytes(3 * grid[0] * grid[1]))
        image = Image.blend(image, noise.resize(size, Image.Resampling.BILINEAR), share)
    return ImageOps.autocontrast(image)


def icon() -> Image.Image:
    image = Image.new("RGBA", (32, 32))
    for _ in range(4):
        x, y = chance.randrange(20), chance.randrange(20)
        ImageDraw.Draw(image).ellipse((x, y, x + 12, y + 12), "white", "black")
    return image


def save_animations(stem: str, size: tuple[int, int]) -> None:
    scene = clouds(size).quantize(128)
    frames = [ImageChops.offset(scene, 3 * step, step) for step in range(10)]
    for extension, mode in ((".gif", "P"), (".apng", "RGB"), (".webp", "RGB")):
        first, *others = (frame.convert(mode) for frame in frames)
        first.save(stem + extension, save_all=True, append_images=others, duration=100)


for which in (0, 1):
    stem = f"{folder}/{which}"
    icon().save(stem + "icon.png")
    photo, small = clouds((1920, 1080)), clouds((320, 240))
    photo.save(stem + "photo.png")
    photo.save(stem + "photo.bmp")
    photo.save(stem + "progressive.jpg", quality=85, progressive=True)
    small.save(stem + "small.jpg", quality=85)
    small.save(stem + "progressive-small.jpg", quality=85, progressive=True)
    clouds((4000, 3000)).save(stem + "photo.jpg", quality=85)
    save_animations(stem + "small", (64, 64))
    save_animations(stem + "large", (480, 270))
    for size in ((128, 64), (128, 128), (480, 270)):
        name, frame = f"{stem}{size[0]}x{size[1]}", clouds(size)
        frame.convert("1").save(name + ".pbm")
        frame.convert("1").save(name + ".xbm")
        frame.save(name + ".bmp")
        frame.save(name + ".webp")
        for extension, mode in ((".gray", "L"), (".rgb", "RGB"), (".mono", "1")):
            with open(name + extension, "wb") as file:
                file.write(frame.convert(mode).tobytes())
