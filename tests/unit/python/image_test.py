# SPDX-License-Identifier: GPL-2.0-only
"""What Panel.show() makes of each kind of Pillow image."""

import io
import unittest

from PIL import Image

from art import art
from pmoled._image import one_bit


def row(mode, *pixels):
    image = Image.new(mode, (len(pixels), 1))
    for x, pixel in enumerate(pixels):
        image.putpixel((x, 0), pixel)
    return image


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return Image.open(file)


def shown(image, size=None, dither=True):
    result = one_bit(image, size or image.size, dither)
    assert result.mode == "1"
    return art(result)


def share_lit(image):
    return shown(image.resize((64, 64))).count("#") / 4096


class Modes(unittest.TestCase):
    def test_white_is_lit_in_every_mode(self):
        rgb = row("RGB", (255, 255, 255), (0, 0, 0))
        modes = "1 L LA P PA RGB RGBA RGBX CMYK YCbCr HSV I F".split()
        images = [rgb.convert(mode) for mode in modes]
        images += [row(mode, 65535, 0) for mode in ("I;16", "I;16L", "I;16B")]
        images += [rgb.convert("LA").convert("La"), rgb.convert("RGBA").convert("RGBa"),
                   row("LAB", (255, 128, 128), (0, 128, 128))]
        for image in images:
            for dither in (True, False):
                with self.subTest(mode=image.mode, dither=dither):
                    self.assertEqual(shown(image, dither=dither), "#.")

    def test_any_fill_but_0_is_lit_in_mode_1(self):
        image = row("1", 1, 255, 0, 7)
        self.assertEqual(one_bit(image, (4, 1), True).convert("L").tobytes(), b"\xff\xff\0\xff")
        self.assertEqual(shown(Image.new("1", (8, 2), 1), (4, 1)), "####")

    def test_what_is_transparent_is_dark(self):
        palette = row("P", 0, 1)
        palette.putpalette([255] * 6)
        for image in (row("RGBA", (255, 255, 255, 255), (255, 255, 255, 0)),
                      row("LA", (255, 255), (255, 0)),
                      saved(palette, "PNG", transparency=1),
                      saved(row("L", 255, 254), "PNG", transparency=254)):
            with self.subTest(mode=image.mode):
                self.assertEqual(shown(image), "#.")

    def test_grey_is_dithered(self):
        for image in (row("L", 64), row("RGB", (64, 64, 64)), row("I", 64), row("I;16", 64 * 257),
                      row("RGBA", (255, 255, 255, 64))):
            with self.subTest(mode=image.mode):
                self.assertAlmostEqual(share_lit(image), 0.25, delta=0.02)

    def test_a_file_of_16_bits_keeps_its_greys(self):
        file = saved(Image.new("I;16", (64, 64), 64 * 257), "PNG")
        self.assertAlmostEqual(shown(file).count("#") / 4096, 0.25, delta=0.02)

    def test_without_dither_a_colour_is_solid(self):
        image = row("RGB", (255, 0, 0), (0, 0, 128), (127, 127, 127))
        self.assertEqual(shown(image, dither=False), "##.")

    def test_a_file_name_is_refused(self):
        with self.assertRaisesRegex(TypeError, r"Image\.open\(\), not str"):
            one_bit("cat.png", (8, 8), True)


class Sizes(unittest.TestCase):
    def test_a_small_image_is_centred(self):
        self.assertEqual(shown(row("1", 1, 1), (4, 3)), ".... .##. ....")

    def test_a_large_image_keeps_its_shape(self):
        self.assertEqual(shown(Image.new("L", (100, 100), 255), (4, 2)), ".##. .##.")
        self.assertEqual(shown(Image.new("L", (1000, 1), 255), (4, 3)), ".... #### ....")

    def test_an_empty_image_is_dark(self):
        self.assertEqual(shown(Image.new("RGB", (0, 0)), (2, 1)), "..")

    def test_a_photo_is_turned_upright(self):
        exif = Image.Exif()
        exif[0x0112] = 6
        self.assertEqual(shown(saved(row("L", 255, 0), "PNG", exif=exif), (1, 2)), "# .")


class LargeJpeg(unittest.TestCase):
    """One that has not been read yet is decoded small."""

    def photo(self, orientation=1, mode="RGB"):
        image = Image.new("RGB", (333, 161))
        image.paste("white", (0, 0, 167, 80))
        exif = Image.Exif()
        exif[0x0112] = orientation
        return saved(image.convert(mode), "JPEG", exif=exif)

    def test_it_looks_as_if_it_had_been_read_whole(self):
        for orientation in range(1, 9):
            for mode in ("L", "RGB", "CMYK"):
                for dither in (True, False):
                    with self.subTest(orientation=orientation, mode=mode, dither=dither):
                        whole = self.photo(orientation, mode)
                        whole.load()
                        self.assertEqual(shown(self.photo(orientation, mode), (8, 4), dither),
                                         shown(whole, (8, 4), dither))

    def test_the_callers_image_is_left_as_it_was(self):
        photo = self.photo()
        position = photo.fp.tell()
        for _ in range(2):
            self.assertEqual(shown(photo, (4, 2)), "##.. ....")
        self.assertEqual(photo.fp.tell(), position)
        self.assertTrue(photo.tile, "it was decoded at full size")
        self.assertEqual(photo.tobytes(), self.photo().tobytes())

    def test_it_can_be_shown_again_after_its_file_is_closed(self):
        with self.photo() as photo:
            shown(photo, (4, 2))
        self.assertEqual(shown(photo, (4, 2)), "##.. ....")
        self.assertEqual(shown(photo, (2, 2), dither=False), shown(self.photo(), (2, 2), False))

    def test_the_callers_changes_show(self):
        photo = self.photo()
        photo.paste("white", (0, 0, *photo.size))
        self.assertEqual(shown(photo, (4, 2)), "#### ####")
        photo = self.photo()
        photo.getexif()[0x0112] = 3
        self.assertEqual(shown(photo, (4, 2)), ".... ..##")


if __name__ == "__main__":
    unittest.main()
