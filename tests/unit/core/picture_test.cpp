// SPDX-License-Identifier: GPL-2.0-only
// From pixels and the clock to the frame that is wanted.
#include "wired.hpp"

namespace pmoled::test {
namespace {

int bayer(int x, int y) {
    int order = 0;
    for (int bit = 0; bit < 3; bit++)
        order = order << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return order;
}

constexpr int bits[] = {32, 16, 8, 1, 1}; // of a pixel, for each pmoled_format

bool reference_bit(const pmoled_source& source, pmoled_conversion conversion, int x, int y) {
    const int size = bits[source.format];
    const int bit = (source.x + x) * size;
    const uint8_t* first = source.pixels + (source.y + y) * source.pitch + bit / 8;
    const int place = source.format == PMOLED_R1 ? 7 - bit % 8 : bit % 8;
    uint32_t pixel = size == 1 ? *first >> place : 0;
    for (int byte = 0; byte < size / 8; byte++)
        pixel |= static_cast<uint32_t>(first[byte]) << 8 * byte;

    const auto colour = reference::colour_of(size, pixel);
    if (conversion == PMOLED_BRIGHTEST)
        return colour.bright();
    const int luma = static_cast<int>(colour.luma());
    return luma >= (conversion == PMOLED_LUMA ? 128 : 4 * bayer(x, y) + 2);
}

TEST(Convert, AnyDamageInAnyFormatAndMounting) {
    Random random(1);
    for (int round = 0; round < 600; round++) {
        pmoled_panel panel = pmoled_panels[0];
        const int width = random.between(1, 70);
        const int height = random.between(1, 40);
        panel.width = width;
        panel.height = height;
        const int rotation = 90 * random.below(4);
        const bool mirror_x = random.below(2);
        const bool mirror_y = random.below(2);
        const auto conversion = static_cast<pmoled_conversion>(random.below(3));
        pmoled_orientation orient{};
        pmoled_orientation_init(&orient, &panel, rotation, mirror_x, mirror_y);

        pmoled_source source{nullptr, 0, static_cast<pmoled_format>(random.below(5)),
                             random.below(11), random.below(3)};
        const size_t row_bytes = ((source.x + orient.width) * bits[source.format] + 7) / 8;
        source.pitch = row_bytes + random.below(5);
        // Not a byte to spare, so that the sanitizer sees any read past the end.
        std::vector<uint8_t> pixels((source.y + orient.height - 1) * source.pitch + row_bytes);
        std::generate(pixels.begin(), pixels.end(), [&] { return random.bits(); });
        source.pixels = pixels.data();

        const auto mounted = [&](const Picture& drawn) {
            return drawn.mirrored(mirror_x, mirror_y).rotated(rotation);
        };
        Picture picture = Picture::random(orient.width, orient.height, round);
        auto frame = to_frame(mounted(picture));
        const pmoled_rect damage = round % 3 ? random.rect(orient.width, orient.height)
                                             : pmoled_rect{0, 0, orient.width, orient.height};
        for (int y = damage.y; y < damage.y + damage.height; y++)
            for (int x = damage.x; x < damage.x + damage.width; x++)
                picture.set(x, y, reference_bit(source, conversion, x, y));

        pmoled_convert(frame.data(), &orient, &source, damage, conversion);
        ASSERT_EQ(frame, to_frame(mounted(picture))) << "round " << round;

        const int pitch = (orient.width + 7) / 8;
        std::vector<uint8_t> rows(static_cast<size_t>(pitch) * orient.height, 0x5a);
        const bool invert = round % 2;
        pmoled_frame_to_rows(&orient, frame.data(), invert, rows.data());
        for (int y = 0; y < orient.height; y++)
            for (int x = 0; x < 8 * pitch; x++)
                ASSERT_EQ(rows[y * pitch + x / 8] >> (7 - x % 8) & 1,
                          x < orient.width && picture.get(x, y) != invert);
    }
}

class Wanted : public testing::Test {
protected:
    Wanted() {
        pmoled_orientation_init(&orient, pmoled_panel_find("ssd1306-72x40"), 0, false, false);
        wanted.orient = &orient;
        wanted.active = wanted.power = true;
        wanted.contrast = 200;
        draw(picture, 0);
    }

    void draw(const Picture& glass, uint64_t now) {
        pmoled_wanted_draw(&wanted, to_frame(glass).data(), now);
    }

    pmoled_output at(uint64_t now) const {
        pmoled_output output{};
        pmoled_wanted_at(&wanted, now, &output);
        return output;
    }

    Picture glass_at(uint64_t now) const {
        const pmoled_output output = at(now);
        std::vector<uint8_t> frame(size_t{72} * 5);
        pmoled_compose(frame.data(), &wanted, &output);
        return from_frame(frame.data(), 72, 40);
    }

    pmoled_orientation orient{};
    pmoled_wanted wanted{};
    Picture picture = Picture::random(72, 40, 1);
};

TEST_F(Wanted, AnyBandWrapsRoundAtItsSpeed) {
    Random random(2);
    for (int round = 0; round < 300; round++) {
        const pmoled_movement movement{random.rect(72, 40), random.between(-1, 1),
                                       random.between(-1, 1)};
        wanted.scroll = {movement, 12500, {}, 0, 1000, 0, 0};
        const int steps = random.below(500);
        const uint64_t now = 1000 + steps * 80 + random.below(80);
        ASSERT_EQ(
            describe_difference(glass_at(now), scrolled(picture, movement.band, movement.dx * steps,
                                                        movement.dy * steps)),
            "");
        if (pmoled_is_moving(&movement)) {
            EXPECT_EQ(at(at(now).until).steps, steps + 1U);
        }
    }
}

TEST_F(Wanted, TheDriverStandsInForTheChipWhilePicturesKeepComing) {
    wanted.scroll = {{{0, 0, 72, 16}, -1, 0}, 25000, {}, 21000, 0, 0, 0};
    uint64_t now = 10'000;
    const auto draw_after = [&](int ms) { draw(picture = picture.inverted(), now += ms); };
    for (int i = 0; i < 10; i++) {
        draw_after(1000);
        EXPECT_TRUE(pmoled_wanted_uses_hw_scroll(&wanted, now)) << "a clock's seconds";
    }
    for (int i = 0; i < 3; i++)
        draw_after(33);
    EXPECT_FALSE(pmoled_wanted_uses_hw_scroll(&wanted, now));
    EXPECT_EQ(at(now).speed, 21000U);
    draw_after(1500);
    EXPECT_FALSE(pmoled_wanted_uses_hw_scroll(&wanted, now + 1999));
    EXPECT_TRUE(pmoled_wanted_uses_hw_scroll(&wanted, now + 2000));
}

TEST_F(Wanted, ANoticeWakesThePanelAndShowsForItsTime) {
    wanted.idle_blank_ms = 5000;
    ASSERT_FALSE(at(9000).on);
    const std::vector<uint8_t> lit(orient.frame_bytes, 0xff);
    pmoled_wanted_notice(&wanted, lit.data(), {3, 5, 20, 9}, 9000, 1000);
    const Picture both = reference::painted(72, 40, [&](int x, int y) {
        return (x >= 3 && x < 23 && y >= 5 && y < 14) || picture.get(x, y);
    });
    EXPECT_EQ(describe_difference(glass_at(9999), both), "");
    EXPECT_EQ(at(9000).until, 10'000U);
    EXPECT_EQ(describe_difference(glass_at(10'000), picture), "");

    wanted.active = false;
    EXPECT_TRUE(at(9999).on);
    EXPECT_FALSE(at(10'000).on);
    wanted.power = false;
    EXPECT_FALSE(at(9999).on);
}

TEST_F(Wanted, TheShiftSweepsItsSquareAndNeverWraps) {
    for (const int reach : {1, 2}) {
        wanted.shift_period_ms = 1000;
        wanted.shift_pixels = reach;
        std::set<std::pair<int, int>> places;
        pmoled_output last{};
        for (uint64_t now = 0; now < 200000; now = last.until) {
            const pmoled_output output = at(now);
            EXPECT_LE(std::abs(output.shift_x - last.shift_x), 1);
            EXPECT_LE(std::abs(output.shift_y - last.shift_y), 1);
            EXPECT_LE(std::max(std::abs(output.shift_x), std::abs(output.shift_y)), reach);
            const Picture expected = reference::shifted(picture, output.shift_x, output.shift_y);
            ASSERT_EQ(describe_difference(glass_at(now), expected), "");
            places.emplace(output.shift_x, output.shift_y);
            last = output;
        }
        EXPECT_EQ(places.size(), static_cast<size_t>((2 * reach + 1) * (2 * reach + 1)));
    }
}

TEST_F(Wanted, IdleDimsAndThenBlanks) {
    wanted.idle_dim_ms = 1000;
    wanted.idle_blank_ms = 5000;
    EXPECT_EQ(at(999).target.contrast, 200);
    EXPECT_EQ(at(999).until, 1000U);
    EXPECT_EQ(at(1000).target.contrast, 50);
    EXPECT_EQ(at(1000).until, 5000U);
    EXPECT_TRUE(at(4999).on);
    EXPECT_FALSE(at(5000).on);
    EXPECT_EQ(at(5000).until, PMOLED_NEVER);
}

TEST_F(Wanted, AnIconThatComesBackLaterIsNoBlink) {
    wanted.idle_blank_ms = 1000;
    Picture alarm = picture;
    alarm.set(9, 9, !alarm.get(9, 9));
    draw(alarm, 0);
    draw(picture, 500);
    for (const uint64_t now : {4'000, 60'000, 7'200'000}) {
        ASSERT_FALSE(at(now).on);
        draw(alarm, now);
        EXPECT_TRUE(at(now).on);
        draw(picture, now + 500);
    }
}

TEST_F(Wanted, OnlyNewContentWakes) {
    wanted.idle_blank_ms = 1000;
    Picture cursor = picture;
    cursor.set(9, 9, !cursor.get(9, 9));
    draw(cursor, 0);

    draw(cursor, 2000);
    draw(picture, 2000);
    draw(cursor, 2000);
    EXPECT_FALSE(at(2000).on);

    draw(cursor.inverted(), 3000);
    EXPECT_TRUE(at(3000).on);
    draw(cursor, 5000); // a flashing alarm is no cursor
    EXPECT_TRUE(at(5000).on);
}

} // namespace
} // namespace pmoled::test
