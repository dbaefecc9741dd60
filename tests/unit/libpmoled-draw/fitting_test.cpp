// SPDX-License-Identifier: GPL-2.0-only
// Fitting a decoded image to the panel, and dithering it.
#include "image_helpers.hpp"

#include <array>
#include <map>
#include <numeric>
#include <random>

namespace pmoled {
namespace {

TEST(Fitting, Modes) {
    const auto fit = [](const std::string& rows, Size panel, Fit mode) {
        return art(to_bitmap(fitted(files::png(drawn(rows)), panel, mode), {}));
    };
    EXPECT_EQ(fit("#.", {4, 4}, Fit::Contain), ".... ##.. ##.. ....");
    EXPECT_EQ(fit("#.", {4, 4}, Fit::Stretch), "##.. ##.. ##.. ##..");
    EXPECT_EQ(fit(".#.#", {4, 2}, Fit::Cover), "##.. ##..");
    EXPECT_EQ(fit("#.", {4, 3}, Fit::None), ".... .#.. ....");
    EXPECT_EQ(fit("..#.##", {2, 1}, Fit::None), "#.");
    EXPECT_EQ(fit(std::string(100, '#'), {2, 3}, Fit::Contain), ".. ## ..");
}

TEST(Fitting, ReducingAveragesByArea) {
    const Fitted image = fitted("P2 3 3 255  90 0 0  0 180 0  0 0 255", {2, 2});
    EXPECT_THAT(image.greys, testing::ElementsAre(60, 20, 20, 133));
    EXPECT_THAT(image.alphas, testing::Each(255));
}

// The share that stored pixel `from` has in scaled pixel `to`, as a part of `stored`.
int share_in(int to, int from, int stored, int scaled) {
    if (stored <= scaled)
        return from == (2 * to + 1) * stored / 2 / scaled ? stored : 0;
    return std::max(0, std::min((to + 1) * stored, (from + 1) * scaled) -
                           std::max(to * stored, from * scaled));
}

TEST(Fitting, EachPixelIsTheRoundedMeanWhateverTheOrderOfRows) {
    std::minstd_rand random;
    const auto side = [&] { return 1 + static_cast<int>(random() % 24); };
    for (int round = 0; round < 90; ++round) {
        Image image({side(), side()});
        const auto [width, height] = image.size;
        // Some rows are opaque, and others not.
        for (int y = 0; y < height; ++y)
            for (int x = 0; x < width; ++x)
                image.set(x, y, Pixel::from_grey(random() % 256, y % 3 ? 255 : random() % 256));
        std::vector<int> order(height);
        std::iota(order.begin(), order.end(), 0);
        if (round % 3 == 1)
            std::reverse(order.begin(), order.end());
        if (round % 3 == 2)
            std::shuffle(order.begin(), order.end(), random);
        const Size panel{side() / 2 + 1, side() / 2 + 1};
        Fitter fitter(panel, Fit::Stretch);
        fitter.begin(image.size);
        for (const int y : order)
            fitter.add_row(y, image.row(y));
        const Fitted got = fitter.finish();

        const int area = width * height;
        for (int i = 0; i < panel.width * panel.height; ++i) {
            int grey = 0, alpha = 0;
            for (int from = 0; from < area; ++from) {
                const int share = share_in(i % panel.width, from % width, width, panel.width) *
                                  share_in(i / panel.width, from / width, height, panel.height);
                grey += share * image.greys[from];
                alpha += share * image.alphas[from];
            }
            ASSERT_EQ(got.greys[i], (2 * grey + area) / (2 * area)) << round;
            ASSERT_EQ(got.alphas[i], (2 * alpha + area) / (2 * area)) << round;
        }
    }
}

TEST(Fitting, TheLongestSidesDoNotOverflow) {
    const std::string white(max_image_side, '\xff');
    for (const char* header : {"P5 65535 1 255\n", "P5 1 65535 255\n"})
        for (const Fit fit : {Fit::Stretch, Fit::Cover})
            EXPECT_THAT(fitted(header + white, {3, 2}, fit).greys, testing::Each(255));
}

Fitted plain(Size size, int grey) {
    Fitted image(size);
    image.greys.assign(size.area(), grey);
    image.alphas.assign(size.area(), 255);
    return image;
}

double lit_share(int grey, const DitherOptions& dithering) {
    const std::string picture = art(to_bitmap(plain({64, 64}, grey), dithering));
    return static_cast<double>(std::count(picture.begin(), picture.end(), '#')) / 4096;
}

TEST(Dithering, DitheringKeepsTheBrightness) {
    for (const Dither dither : {Dither::FloydSteinberg, Dither::Ordered, Dither::Atkinson}) {
        EXPECT_EQ(lit_share(0, {dither}), 0);
        EXPECT_EQ(lit_share(255, {dither}), 1);
        // Atkinson's drops a quarter of the error, which is what gives it its contrast.
        for (const int grey : {32, 64, 128, 200})
            EXPECT_NEAR(lit_share(grey, {dither}), grey / 255.0,
                        dither == Dither::Atkinson ? 0.13 : 0.015);
        EXPECT_NEAR(lit_share(40, {dither, 40}), 0.5, 0.015);
    }
}

// The plain way to diffuse errors, in which each pixel hands out the sixteenths of its own.
Bitmap diffused(const Image& image, const std::vector<std::array<int, 3>>& shares) {
    const auto [width, height] = image.size;
    Bitmap bitmap(image.size);
    std::map<std::pair<int, int>, int> errors;
    for (int y = 0; y < height; ++y) {
        const int step = y % 2 ? -1 : 1;
        for (int x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
            const int grey = image.at(x, y).grey;
            const bool flat = grey <= 4 || grey >= 251;
            const int wanted = flat ? grey : grey + errors[{x, y}] / 16;
            bitmap.set(x, y, wanted >= 128);
            const int error = flat ? 0 : wanted >= 128 ? wanted - 255 : wanted;
            for (const auto& [across, down, sixteenths] : shares)
                errors[{x + across * step, y + down}] += error * sixteenths;
        }
    }
    return bitmap;
}

TEST(Dithering, ErrorsGoWhereEachMethodSays) {
    std::minstd_rand random;
    for (const Size size : {Size{1, 9}, {9, 1}, {27, 14}}) {
        Fitted image = plain(size, 0);
        std::generate(image.greys.begin(), image.greys.end(), [&] { return random() % 256; });
        EXPECT_EQ(to_bitmap(image, {Dither::FloydSteinberg}),
                  diffused(image, {{1, 0, 7}, {-1, 1, 3}, {0, 1, 5}, {1, 1, 1}}));
        EXPECT_EQ(
            to_bitmap(image, {Dither::Atkinson}),
            diffused(image, {{1, 0, 2}, {2, 0, 2}, {-1, 1, 2}, {0, 1, 2}, {1, 1, 2}, {0, 2, 2}}));
    }
}

TEST(Dithering, TheOrderedPatternGoesOnIntoAPartOfAByte) {
    EXPECT_EQ(art(to_bitmap(plain({11, 2}, 128), {Dither::Ordered})), "#.#.#.#.#.# .#.#.#.#.#.");
}

TEST(Dithering, ThresholdAndInversion) {
    for (const int threshold : {1, 77, 128, 255}) {
        EXPECT_EQ(lit_share(threshold, {Dither::None, threshold}), 1);
        EXPECT_EQ(lit_share(threshold - 1, {Dither::None, threshold}), 0);
    }
    EXPECT_EQ(lit_share(0, {.invert = true}), 1);
}

TEST(Dithering, ADarkShapeOnTransparencyGetsALitBackground) {
    const auto automatic = [](const std::string& rows) {
        return shown(files::gif(3, 1, {{drawn(rows)}}), {5, 1}, Background::Auto);
    };
    EXPECT_EQ(automatic("?.?"), "##.##");
    EXPECT_EQ(automatic("?#."), "..#..");
    EXPECT_EQ(automatic("..."), ".....");
    EXPECT_EQ(automatic("???"), ".....");
}

} // namespace
} // namespace pmoled
