# SPDX-License-Identifier: GPL-2.0-only
"""A user's Python program, which draws a picture for each line or frame of its input.

Usage: client.py luma|Pillow|pmoled|pmoled.luma|pmoled.adafruit JOB [once]

With `once` it draws $INPUT and ends. Under luma, or Pillow alone, it is the peer of every job, so
each is written as a careful user would: fonts are loaded once, and Pillow does all work on pixels.
"""
import functools
import os
import sys
from collections.abc import Callable, Iterator
from typing import Any

from PIL import Image

LIBRARY, JOB, *ONCE = sys.argv[1:]
INPUT = os.environ["INPUT"]
WIDTH, HEIGHT = SIZE = (128, int(os.environ["PANEL"].split("x")[-1]))
FONTS = "/usr/share/fonts/"

device: Any
show: Callable[[Image.Image], None]
if LIBRARY == "luma":
    from luma.core.interface.serial import i2c
    from luma.oled.device import sh1106, ssd1306

    # This luma.oled has no class for the SH1107, and its users take the SH1106's.
    device = (ssd1306 if HEIGHT == 64 else sh1106)(i2c(port=int(os.environ["BUS"])), *SIZE)
    device.persist = True
    show = device.display
elif LIBRARY == "pmoled.luma":
    import pmoled.luma

    show = pmoled.luma.Device().display
elif LIBRARY == "pmoled.adafruit":
    import pmoled.adafruit

    device = pmoled.adafruit.SSD1306_I2C(*SIZE)

    def show(image: Image.Image) -> None:
        device.image(image)
        device.show()
elif LIBRARY == "pmoled":
    import pmoled

    device = pmoled.Panel()
    show = device.show


def lines() -> Iterator[str]:
    return (line.strip() for line in ([INPUT] if ONCE else sys.stdin))


@functools.cache
def font(height: int = 0, path: str = "truetype/dejavu/DejaVuSans.ttf") -> Any:
    """With no height, Pillow's own bitmap font, which is its quickest."""
    from PIL import ImageFont

    if height:
        return ImageFont.truetype(FONTS + path, height, layout_engine=ImageFont.Layout.BASIC)
    return getattr(ImageFont, "load_default_imagefont", ImageFont.load_default)()


def written(rows: list[str], typeface: Any, pitch: int, size: tuple[int, int] = SIZE) -> Any:
    from PIL import ImageDraw

    image = Image.new("1", size)
    draw = ImageDraw.Draw(image)
    for number, row in enumerate(rows):
        draw.text((0, number * pitch), row, font=typeface, fill=255)
    return image


def wrapped(line: str, width: int, rows: int) -> list[str]:
    """Only as much is wrapped as can show."""
    import textwrap

    return textwrap.wrap(line[:(width + 1) * (rows + 1)], width)[:rows]


def text() -> None:
    typeface = font(9) if INPUT == "DejaVuSans" else font()
    for line in lines():
        show(written(wrapped(line, WIDTH // 6, HEIGHT // 11), typeface, 11))


def area() -> None:
    image = Image.new("1", SIZE)
    for line in lines():
        part = written(wrapped(line, 96 // 6, 32 // 11), font(), 11, (96, 32))
        if LIBRARY == "pmoled":
            device.show_at(part, 16, 8)
        else:
            image.paste(part, (16, 8))
            show(image)


def notice() -> None:
    for line in lines():
        device.notice(written(wrapped(line, WIDTH // 6, HEIGHT // 11), font(), 11), 3600)


def fit() -> None:
    """The largest size at which the line fits, in rows of at most 20 letters, by bisection."""
    for line in lines():
        rows = wrapped(line, 20, 8)
        longest = max(rows, key=len)
        low, high = 6, HEIGHT // len(rows)
        while low < high:
            middle = (low + high + 1) // 2
            fits = font(middle).getlength(longest) <= WIDTH
            low, high = (middle, high) if fits else (low, middle - 1)
        show(written(rows, font(low), low))


def borrow() -> None:
    """Pillow borrows nothing, so its user names a font that has the letters."""
    for line in lines():
        show(written(wrapped(line, 10, 4), font(13, "X11/misc/12x13ja.pcf.gz"), 13))


def icon() -> None:
    """DejaVu Sans stands in for a font of icons, as it has a few glyphs among their numbers."""
    for line in lines():
        show(written(wrapped(line, 20, 5), font(10), 12))


def marquee() -> None:
    strip = written([INPUT.strip()], font(), 0, (6 * len(INPUT), HEIGHT))
    for step, _ in enumerate(lines()):
        show(strip.crop((step, 0, step + WIDTH, HEIGHT)))


def roll() -> None:
    rows = wrapped(INPUT, WIDTH // 6, len(INPUT))
    sheet = written(rows, font(), 11, (WIDTH, 11 * len(rows)))
    for step, _ in enumerate(lines()):
        show(sheet.crop((0, step, WIDTH, step + HEIGHT)))


def head() -> None:
    """Of text that has not moved yet, only the lines that show are decoded and drawn."""
    while data := os.read(0, 1 << 16):
        rows = data.lstrip().split(b"\n", HEIGHT // 11 + 1)[:-1]
        show(written([row.decode() for row in rows], font(), 11))


def shaped() -> None:
    from PIL import ImageFont

    typeface = ImageFont.truetype(FONTS + "truetype/dejavu/DejaVuSans.ttf", 12,
                                  layout_engine=ImageFont.Layout.RAQM)
    while data := os.read(0, 1 << 16):
        show(written(data.decode().strip().split("\n"), typeface, 15))


def flood() -> None:
    """Lines that come together are drawn together, and only those that show are decoded."""
    while data := os.read(0, 1 << 16):
        rows = data.rstrip().rsplit(b"\n", HEIGHT // 8)[-HEIGHT // 8:]
        show(written([row.decode() for row in rows], font(), 8))


def log() -> None:
    rows: list[str] = []
    for line in lines():
        rows = (rows + [line[at:at + 21] for at in range(0, len(line), 21)])[-HEIGHT // 8:]
        show(written(rows, font(), 8))


def fitted(image: Image.Image) -> Image.Image:
    """pmoled does this itself."""
    if LIBRARY != "luma":
        return image
    # thumbnail() averages greys, but only picks from an image of one bit.
    if image.mode == "1" and image.size != SIZE:
        image = image.convert("L")
    image.thumbnail(SIZE)
    page = Image.new("1", SIZE)
    page.paste(image.convert("1"), ((WIDTH - image.width) // 2, (HEIGHT - image.height) // 2))
    return page


def picture() -> None:
    for path in lines():
        show(fitted(Image.open(path)))


def animation() -> None:
    from PIL import ImageSequence

    for path in lines():
        show([fitted(each.convert("L")) for each in ImageSequence.Iterator(Image.open(path))][-1])


def covering(image: Image.Image) -> Image.Image:
    """The middle of an image that is no wider in shape than the panel, shrunk as by thumbnail()."""
    spare = (image.height - image.width * HEIGHT / WIDTH) / 2
    middle = (0, spare, image.width, image.height - spare)
    return image.resize(SIZE, box=middle, reducing_gap=2).convert("1")


def video(mode: str, bits: int, place: Callable[[Image.Image], Image.Image] = fitted) -> None:
    width, height = map(int, INPUT.split("x"))
    while data := sys.stdin.buffer.read(width * height * bits // 8):
        image = Image.frombytes(mode, (width, height), data)
        show(place(image.convert("L") if mode == "RGB" else image))


def frame() -> None:
    frames = [Image.open(f"{which}{WIDTH}x{HEIGHT}.pbm").copy() for which in (0, 1)]
    for step, _ in enumerate(lines()):
        show(frames[step % 2])


def grey() -> None:
    frames = [Image.frombytes("L", SIZE, open(f"{which}{WIDTH}x{HEIGHT}.gray", "rb").read())
              for which in (0, 1)]
    for step, _ in enumerate(lines()):
        show(frames[step % 2].convert("1") if LIBRARY == "luma" else frames[step % 2])


def shapes() -> None:
    from PIL import ImageDraw

    for step, _ in enumerate(lines()):
        image = Image.new("1", SIZE)
        draw = ImageDraw.Draw(image)
        for i in range(int(INPUT)):
            x, y, ink = (i * 29 + step * 7) % 128, (i * 17 + step * 3) % 64, 1 - i % 2
            draw.rectangle((x, y, x + 19, y + 9), ink)
            draw.line((x, y, 127 - x, 63 - y), ink)
            draw.ellipse((x - 12, y - 12, x + 12, y + 12), outline=ink)
        show(image)


def scatter(by_adafruit: Callable[[int, int, int], None],
            by_pillow: Callable[[Any, int, int, int], None]) -> None:
    """Draws one shape again and again, at the places of shapes()."""
    from PIL import ImageDraw

    for step, _ in enumerate(lines()):
        if LIBRARY == "luma":
            image = Image.new("1", SIZE)
            draw: Any = functools.partial(by_pillow, ImageDraw.Draw(image))
        else:
            device.fill(0)
            draw = by_adafruit
        for i in range(int(INPUT)):
            draw((i * 29 + step * 7) % 128, (i * 17 + step * 3) % 64, 1 - i % 2)
        if LIBRARY == "luma":
            show(image)
        else:
            device.show()


def pixels() -> None:
    scatter(lambda x, y, ink: device.pixel(x, y, ink),
            lambda draw, x, y, ink: draw.point((x, y), ink))


def strokes() -> None:
    scatter(lambda x, y, ink: device.line(x, y, 127 - x, 63 - y, ink),
            lambda draw, x, y, ink: draw.line((x, y, 127 - x, 63 - y), ink))


def circles() -> None:
    """Both are 25 pixels across."""
    scatter(lambda x, y, ink: device.circle(x, y, 13, ink),
            lambda draw, x, y, ink: draw.ellipse((x - 12, y - 12, x + 12, y + 12), outline=ink))


def scroll() -> None:
    from PIL import ImageChops

    image = Image.open(f"0{WIDTH}x{HEIGHT}.pbm")
    for step, _ in enumerate(lines()):
        show(ImageChops.offset(image, -step, 0))


def contrast() -> None:
    for step, _ in enumerate(lines()):
        for level in range(10 + step, 10 + step + int(INPUT)):
            if LIBRARY == "luma":
                device.contrast(level)
            else:
                device.contrast = level


def brighten() -> None:
    """To the highest contrast: at once, or from 1 through every level in a second."""
    import time

    for level in range(2, 255) if INPUT else ():
        device.contrast(level)
        time.sleep(1 / 254)
    device.contrast(255)


def snapshot(file_format: str) -> None:
    drawn = Image.open(f"0{WIDTH}x{HEIGHT}.pbm")
    scale = int(INPUT or 1)
    for _ in lines():
        image = device.snapshot() if LIBRARY == "pmoled" else drawn
        if scale > 1:
            image = image.resize((WIDTH * scale, HEIGHT * scale))
        image.save(sys.stdout.buffer, file_format)
        sys.stdout.buffer.flush()


JOBS: dict[str, Callable[[], None]] = {
    "gray": lambda: video("L", 8), "cover": lambda: video("L", 8, covering),
    "monob": lambda: video("1", 1), "rgb24": lambda: video("RGB", 24),
    "png": lambda: snapshot("PNG"), "pbm": lambda: snapshot("PPM"),
    **{job.__name__: job for job in (text, area, notice, fit, borrow, icon, marquee, roll, head,
                                     shaped, flood, log, picture, animation, frame, grey, shapes,
                                     pixels, strokes, circles, scroll, contrast, brighten)},
}
JOBS[JOB]()
