// SPDX-License-Identifier: GPL-2.0-only
// Icons, pixel art and QR codes: images whose shapes must all survive.
#include "image_helpers.hpp"

namespace pmoled {
namespace {

// One row of greys, where -1 is transparent; then a space and the note, if there is one.
std::string converted(const std::vector<int>& greys, const DitherOptions& options,
                      int alpha = 255) {
    Fitted image({static_cast<int>(greys.size()), 1});
    for (int x = 0; const int grey : greys) {
        image.set(x++, 0, grey < 0 ? Pixel{} : Pixel::from_grey(grey, alpha));
        image.has_transparency |= grey < 0;
    }
    Ditherer ditherer(options);
    const std::string picture = art(ditherer.convert(image));
    return picture + (ditherer.problem() ? " " + ditherer.problem()->text : "");
}

constexpr DitherOptions undithered{.dither = Dither::None};
constexpr int red = 76;
constexpr int green = 150;
constexpr int blue = 29;

TEST(Icons, AShapeOfOneColourIsSolid) {
    for (const Dither dither : {Dither::None, Dither::FloydSteinberg, Dither::Ordered})
        for (const int alpha : {255, 97}) {
            for (const int grey : {red, 117, green, 255})
                EXPECT_EQ(converted({-1, grey, grey, grey, -1}, {dither}, alpha), ".###.") << grey;
            for (const int grey : {0, blue})
                EXPECT_EQ(converted({-1, grey, grey, grey, -1}, {dither}, alpha), "#...#") << grey;
        }
    EXPECT_EQ(converted({-1, green}, {.background = Background::Lit}), "#.");

    const std::string file = input_file("icon-red.png");
    const Fitted image = fitted(file, {128, 64});
    const Bitmap bitmap = to_bitmap(image, undithered);
    for (int i = 0; i < 128 * 64; ++i)
        ASSERT_EQ(bitmap.get(i % 128, i / 128), image.alphas[i] >= 128);
    EXPECT_TRUE(bitmap.get(20, 32));
}

TEST(Icons, OutlineAndDetailOfSeveralColoursShow) {
    const auto disc = [](int outer, int inner) {
        return shown(files::gif(5, 5,
                                {{{5, 5,
                                   [=](int x, int y) {
                                       const int ring = std::max(abs(x - 2), abs(y - 2));
                                       return ring == 2 ? -1 : ring ? outer : inner;
                                   }}}}),
                     {5, 5}, Background::Auto);
    };
    EXPECT_EQ(disc(red, 255), "##### #...# #.#.# #...# #####");
    EXPECT_EQ(disc(green, 255), "##### #...# #.#.# #...# #####");
    EXPECT_EQ(disc(red, 0), "..... .###. .#.#. .###. .....");
    EXPECT_EQ(converted({-1, red, -1, green, -1, blue}, undithered), ".#.#.#");
}

TEST(Icons, OnAnOpaqueBackgroundTheThresholdMovesBetweenTheColours) {
    EXPECT_EQ(converted({0, red, 0}, undithered), ".#.");
    EXPECT_EQ(converted({0, blue, 0}, undithered), ".#.");
    EXPECT_EQ(converted({255, 200, 255}, undithered), "#.#");
    EXPECT_EQ(converted({255, red, 255, green, 255}, undithered), "#.#.#");
    EXPECT_EQ(converted({0, red, 0, green, 0}, undithered), ".#.#.");
    EXPECT_EQ(converted({255, 125, 130, 255}, undithered), "#..#");
}

TEST(Icons, WhatIsLostIsReported) {
    EXPECT_THAT(converted({0, red, 255, 0}, undithered), HasSubstr("..#. some of its colours"));
    EXPECT_THAT(converted({red, red}, undithered), HasSubstr(".. it comes out blank"));
    EXPECT_THAT(converted({-1, red}, {Dither::None, 128}), HasSubstr(".. it comes out blank"));
    EXPECT_THAT(converted({-1, 0}, {.background = Background::Dark}), HasSubstr("blank"));
    EXPECT_THAT(converted({-1, -1}, {}), HasSubstr("blank"));
    EXPECT_EQ(converted({0, 0}, {}), "..");
    EXPECT_EQ(converted({255, 255}, {}), "##");
}

TEST(Icons, AFadeStaysAFade) {
    Ditherer ditherer(undithered);
    const auto frame = [&](int grey) {
        Fitted image({2, 1});
        image.set(0, 0, Pixel::from_grey(0));
        image.set(1, 0, Pixel::from_grey(grey));
        return art(ditherer.convert(image));
    };
    EXPECT_EQ(frame(255), ".#");
    EXPECT_EQ(frame(100), "..");
    EXPECT_FALSE(ditherer.problem());
}

TEST(PixelArt, SquaresAreEqualAtAnySavedSize) {
    for (const int scale : {1, 2, 7, 100})
        EXPECT_EQ(shown(files::png(drawn("#.#", scale)), {8, 2}), ".##..##. .##..##.") << scale;
    EXPECT_EQ(art(to_bitmap(fitted(files::png(drawn("#.#")), {8, 3}, Fit::Max), {})),
              "###..### ###..### ###..###");
}

TEST(PixelArt, APhotoStillFillsThePanel) {
    const Fitted image =
        fitted(files::png({9, 9, [](int x, int y) { return 9 * y + x; }}), {16, 16});
    EXPECT_EQ(image.alphas.front(), 255);
    EXPECT_EQ(image.alphas.back(), 255);
}

// qrencode's file has 25 squares of 3 pixels, and a margin of one.
Bitmap qr_squares() {
    const Bitmap file = to_bitmap(fitted(input_file("qr-url.png"), {81, 81}, Fit::None), {});
    Bitmap squares({25, 25});
    for (int i = 0; i < 25 * 25; ++i)
        squares.set(i % 25, i / 25, file.get(4 + i % 25 * 3, 4 + i / 25 * 3));
    return squares;
}

Bitmap qr_on_panel(Size panel, int factor) {
    Bitmap want(panel);
    const int left = (panel.width - 25 * factor) / 2;
    const int top = (panel.height - 25 * factor) / 2;
    want.fill(left - 4 * factor, top - 4 * factor, {33 * factor, 33 * factor});
    Bitmap ink = qr_squares().enlarged(factor);
    ink.invert();
    want.stamp(ink, left, top, false);
    return want;
}

TEST(QrCode, HasWholePixelsAndAMarginOnEachPanel) {
    for (const auto& [panel, factor] :
         {std::pair{Size{128, 32}, 1}, {{128, 64}, 2}, {{64, 128}, 2}, {{160, 160}, 5}})
        EXPECT_EQ(to_bitmap(fitted(input_file("qr-url.png"), panel), {}),
                  qr_on_panel(panel, factor));
}

TEST(QrCode, ResizedColouredCompressedOrWithoutAMargin) {
    const Bitmap squares = qr_squares();
    const auto redrawn = [&](int side, int margin, int ink, int paper) {
        return Drawing{side + 2 * margin, side + 3 * margin, [=](int x, int y) {
                           x -= margin;
                           y -= margin;
                           const bool inside = x >= 0 && y >= 0 && x < side && y < side;
                           return inside && !squares.get(x * 25 / side, y * 25 / side) ? ink
                                                                                       : paper;
                       }};
    };
    for (const std::string& file :
         {files::png(redrawn(25, 0, 0, 255)), files::png(redrawn(113, 31, green, 230)),
          files::jpeg(redrawn(290, 17, 0, 255)), files::webp(redrawn(101, 5, red, -1))})
        EXPECT_EQ(to_bitmap(fitted(file, {128, 64}), {}), qr_on_panel({128, 64}, 2));
    // These are too large to be kept whole.
    for (const std::string& file :
         {files::png(redrawn(1953, 61, 0, 255), {.depth = 1, .interlaced = true}),
          files::jpeg(redrawn(1953, 61, 0, 255), {JCS_GRAYSCALE})})
        EXPECT_EQ(to_bitmap(fitted(file, {128, 64}), {}), qr_on_panel({128, 64}, 2));
    Bitmap negative = qr_on_panel({64, 64}, 2);
    negative.invert();
    EXPECT_EQ(to_bitmap(fitted(files::png(redrawn(90, 9, 255, 0)), {64, 64}), {}), negative);
}

// The greys of ink and paper are taken from some of the rows only.
TEST(QrCode, TheSmallestIsFoundAnywhereOnATallPage) {
    const Bitmap squares = qr_squares();
    for (int top = 900; top < 905; ++top) {
        const Drawing page{40, 1000, [&](int x, int y) {
                               const bool inside = x < 25 && y >= top && y < top + 25;
                               return inside && !squares.get(x, y - top) ? 90 : 200;
                           }};
        EXPECT_EQ(to_bitmap(fitted(files::png(page), {128, 64}), {}), qr_on_panel({128, 64}, 2));
    }
}

TEST(QrCode, UpsideDown) {
    const Bitmap squares = qr_squares();
    const Bitmap got =
        to_bitmap(fitted(files::png({75, 75,
                                     [&](int x, int y) {
                                         return squares.get(24 - x / 3, 24 - y / 3) ? 255 : 0;
                                     }}),
                         {64, 64}),
                  {});
    const Bitmap upright = qr_on_panel({64, 64}, 2);
    for (int i = 0; i < 64 * 64; ++i)
        ASSERT_EQ(got.get(i % 64, i / 64), upright.get(63 - i % 64, 63 - i / 64));
}

TEST(QrCode, OneThatCannotFitIsReported) {
    for (const int height : {26, 27}) {
        Input input("file", input_file("qr-url.png"));
        read_image(input, {96, height}, Fit::Contain);
        EXPECT_EQ(notes_of(input).find("needs 27 pixels") != std::string::npos, height == 26);
    }
}

} // namespace
} // namespace pmoled
