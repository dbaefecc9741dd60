# SPDX-License-Identifier: GPL-2.0-only
"""The drawing methods of pmoled.adafruit. The shapes are those of Adafruit's own library."""

import itertools
import random
import tempfile
import unittest

from PIL import Image

from art import art
from pmoled._framebuffer import FrameBuffer


class Drawing(unittest.TestCase):
    def setUp(self):
        self.display = FrameBuffer(memoryview(bytearray(14)), 7, 16)

    def assert_top_is(self, rows):
        """The rest must be dark."""
        dark = " ......." * (16 - len(rows.split()))
        self.assertEqual(art(self.display._to_image()), rows + dark)

    def test_a_byte_is_eight_rows_with_the_top_in_bit_0(self):
        self.display.pixel(1, 0, 1)
        self.display.pixel(2, 15, 255)
        self.assertEqual(bytes(self.display.buf).hex(), "00010000000000" "00008000000000")
        self.assertEqual([self.display.pixel(x, 15) for x in (1, 2, 7, -1)], [0, 1, None, None])

    def test_colour_0_erases(self):
        self.display.fill(1)
        self.display.fill_rect(-5, 1, 99, 99, 0)
        self.display.pixel(3, 0, 0)
        self.assert_top_is("###.###")

    def test_straight_lines(self):
        self.display.hline(-2, 0, 5, 1)
        self.display.vline(6, 1, 2, 1)
        self.display.hline(0, 5, 0, 1)
        self.assert_top_is("###.... ......# ......#")

    def test_an_outline_follows_the_edge_that_cuts_it(self):
        self.display.rect(3, 0, 9, 3, 1)
        self.display.rect(7, 0, 3, 9, 1)
        self.assert_top_is("...#### ...#..# ...####")

    def test_a_tie_in_a_line_goes_towards_its_start(self):
        self.display.line(0, 0, 4, 1, 1)
        self.display.line(4, 3, 0, 2, 1)
        self.display.line(6, 0, 5, 4, 1)
        self.display.line(0, 4, 0, 4, 1)
        self.assert_top_is("###...# ...##.# ##....# ..####. #....#.")

    def test_circle(self):
        self.display.circle(3, 3, 4, 1)
        self.assert_top_is(".#####. #.....# #.....# #.....# #.....# #.....# .#####.")

    def test_scroll_leaves_the_old_pixels_behind(self):
        self.display.hline(0, 0, 3, 1)
        self.display.scroll(2, 1)
        self.assert_top_is("###.... ..###..")

    def test_rotation_turns_pixels_and_images_clockwise(self):
        for rotation, corner in enumerate([(1, 0), (6, 1), (5, 15), (0, 14)]):
            self.display.rotation = rotation
            image = Image.new("1", (16, 7) if rotation % 2 else (7, 16))
            image.putpixel((1, 0), 1)
            self.display.image(image)
            self.assertEqual(self.display._to_image().getbbox()[:2], corner)
            self.display.pixel(1, 0, 0)
            self.assertFalse(any(self.display.buf))

    def test_rectangles_cross_pages_in_every_rotation(self):
        expected = FrameBuffer(memoryview(bytearray(14)), 7, 16)
        chance = random.Random(1)
        for step in range(400):
            self.display.rotation = expected.rotation = step % 4
            x, y, width, height = (chance.randrange(-3, 17) for _ in range(4))
            color = chance.randrange(2)
            self.display.fill_rect(x, y, width, height, color)
            for across, down in itertools.product(range(width), range(height)):
                expected.pixel(x + across, y + down, color)
            self.assertEqual(bytes(self.display.buf), bytes(expected.buf))

    def test_a_line_is_turned_and_cut_off(self):
        self.display.rotation = 1
        self.display.line(-2, -2, 9, 9, 1)
        self.display.line(2, 2, 99, 99, 0)
        self.assert_top_is("......# .....#.")

    def test_text(self):
        glyphs = {ord("L"): b"\3\2", ord("?"): b"\1\1"}
        with tempfile.NamedTemporaryFile() as font:
            font.write(b"\2\2" + b"".join(glyphs.get(code, b"\0\0") for code in range(256)))
            font.flush()
            self.display.text("LL\n€", 1, 0, 1, font_name=font.name)
            self.display.text("L", 0, 4, 1, font_name=font.name, size=2)
        self.assert_top_is(".#..#.. .##.##. .##.... ....... ##..... ##..... ####... ####...")

    def test_mistakes_are_named_and_draw_nothing(self):
        with self.assertRaisesRegex(ValueError, "mode RGB"):
            self.display.image(Image.new("RGB", (7, 16), "white"))
        with self.assertRaisesRegex(ValueError, r"\(8, 16\).*\(7, 16\)"):
            self.display.image(Image.new("1", (8, 16), 1))
        with self.assertRaisesRegex(RuntimeError, "90"):
            self.display.rotation = 90
        with self.assertRaisesRegex(FileNotFoundError, "font5x8.bin"):
            self.display.text("A", 0, 0, 1)
        with self.assertRaisesRegex(RuntimeError, "not a font"):
            self.display.text("A", 0, 0, 1, font_name=__file__)
        self.assertFalse(any(self.display.buf))


if __name__ == "__main__":
    unittest.main()
