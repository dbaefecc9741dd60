// SPDX-License-Identifier: GPL-2.0-only
// Seeded properties of what the core sends, judged on the simulated glass.
#include "sim/trace.hpp"
#include "wired.hpp"

namespace pmoled::test {
namespace {

void scribble(Picture& picture, const pmoled_rect& rect, int one_in, Random& random) {
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            if (random.below(one_in) == 0)
                picture.set(x, y, !picture.get(x, y));
}

// The next picture of a film that does a little of everything.
Picture next_picture(Picture picture, Random& random) {
    const int width = picture.width();
    const int height = picture.height();
    const pmoled_rect all{0, 0, width, height};
    switch (random.below(9)) {
    case 0:
        return Picture::random(width, height, random.bits());
    case 1:
        scribble(picture, all, random.between(4, 400), random);
        return picture;
    case 2:
    case 3:
        picture = picture.rolled(0, random.between(-12, 12));
        scribble(picture, {0, height - 1, width, 1}, 2, random);
        return picture;
    case 4:
        return picture.rolled(random.between(-12, 12), 0);
    case 5:
        scribble(picture, {random.below(width), 0, 1, height}, 2, random);
        return picture;
    case 6:
        return random.below(3) ? picture : Picture(width, height, random.below(2));
    default:
        for (int patches = random.between(1, 5); patches > 0; patches--) {
            pmoled_rect patch = random.rect(width, height);
            patch.width = std::min(patch.width, random.between(1, 30));
            scribble(picture, patch, 2, random);
        }
        return picture;
    }
}

Link random_link(const sim::Module& module, Random& random) {
    static const unsigned limits[] = {1, 2, 7, 31, 60, 139};
    const int kind = random.below(4);
    if (kind == 0 && sim::has_bus(module.controller, sim::Bus::Spi3))
        return {sim::Bus::Spi3, random.below(2) ? 8U : PMOLED_MAX_PAYLOAD, 80};
    if (kind <= 1)
        return {sim::Bus::Spi4, PMOLED_MAX_PAYLOAD, static_cast<unsigned>(random.below(2000))};
    return {sim::Bus::I2c, random.below(2) ? limits[random.below(6)] : random.between(1, 139)};
}

// What a driver pays that knows only the picture: mode, addresses, every byte, start line.
unsigned whole_frame_cost(const Wired& wired) {
    using sim::Controller;
    const pmoled_link& link = wired.link;
    const auto data = [&](unsigned bytes) {
        return bytes * link.byte_cost +
               (bytes + link.max_payload - 1) / link.max_payload * link.message_cost;
    };
    const auto commands = [&](const std::vector<unsigned>& lengths) {
        unsigned cost = 0;
        unsigned filled = 0;
        for (const unsigned length : lengths) {
            if (filled + length > link.max_payload && length <= link.max_payload)
                cost += data(std::exchange(filled, 0));
            filled += length;
        }
        return cost + data(filled);
    };

    const Controller controller = wired.simulator.module().controller;
    const unsigned pages = (wired.height() + 7) / 8;
    const unsigned row = data(wired.width());
    const bool hidden_lines = !pmoled_panel_fills_ram(&wired.panel);
    if (controller == Controller::SH1108)
        return commands({1, 2, 1, 1}) + row + (pages - 1) * (commands({2, 1, 1}) + row);
    if (controller == Controller::SH1107)
        return commands({1, 1, 1, 1}) + row + (pages - 1) * (commands({1, 1, 1}) + row) +
               hidden_lines * commands({2});
    if (wired.panel.controller->addressing == PMOLED_ADDRESS_PAGE || wired.panel.page_mode)
        return pages * (commands({1, 1, 1}) + row) + hidden_lines * commands({1});
    return commands({2, 3, 3}) + data(pages * wired.width()) + hidden_lines * commands({1});
}

void play_random_film(Wired& wired, Random& random, int frames) {
    const int rotation = 90 * random.below(4);
    pmoled_orientation orient{};
    pmoled_orientation_init(&orient, &wired.panel, rotation, false, false);
    const unsigned whole = whole_frame_cost(wired);
    std::vector<uint8_t> frame(pmoled_frame_bytes(&wired.panel));
    std::vector<uint8_t> grey(static_cast<size_t>(orient.width) * orient.height);
    const pmoled_source source{grey.data(), static_cast<size_t>(orient.width), PMOLED_R8, 0, 0};

    wired.start();
    Picture picture(orient.width, orient.height);
    for (int i = 0; i < frames; i++) {
        SCOPED_TRACE("rotation " + std::to_string(rotation) + ", frame " + std::to_string(i));
        const Picture before = std::exchange(picture, next_picture(picture, random));
        for (int y = 0; y < orient.height; y++)
            for (int x = 0; x < orient.width; x++)
                grey[y * orient.width + x] = picture.get(x, y) ? 255 : 0;
        pmoled_convert(frame.data(), &orient, &source, {0, 0, orient.width, orient.height},
                       PMOLED_LUMA);

        ASSERT_EQ(wired.show(from_frame(frame.data(), wired.width(), wired.height())), 0);
        ASSERT_EQ(describe_difference(wired.simulator.glass(), picture.rotated(rotation)), "");
        ASSERT_LE(wired.cost, picture == before ? 0 : whole);
    }
    EXPECT_EQ(wired.simulator.violation_text(), "");
    EXPECT_FALSE(wired.simulator.noise_was_visible());
}

// SEEDS=n in the environment makes a longer run.
int seeds(int usual) {
    const char* text = getenv("SEEDS");
    return text ? atoi(text) : usual;
}

class EveryPanel : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Core, EveryPanel, testing::ValuesIn(panel_names()), test_name);

TEST_P(EveryPanel, AnyFilmIsRightAndNeverDearerThanWholeFrames) {
    for (int seed = 0; seed < seeds(10) && !HasFailure(); seed++) {
        Random random(seed + std::hash<std::string>()(GetParam()));
        const Link link = random_link(sim::find_module(GetParam()), random);
        SCOPED_TRACE("seed " + std::to_string(seed) + ", limit " +
                     std::to_string(link.max_payload));
        Wired wired(GetParam(), link);
        play_random_film(wired, random, 25);
    }
}

// Documentation/controllers.md has the source of each of these commands.
TEST(ChipWithNoDatasheet, IsSentOnlyWhatOtherDriversSend) {
    const std::string shared = "00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10 11 12 13 14 15 "
                               "16 17 b0 b1 b2 b3 b4 b5 b6 b7 40 8180 a4 a6 a83f ae af c8 d300 ";
    const std::pair<const char*, const char*> chips[] = {
        {"ssd1312-128x64", "a0 e3 2e 2000 21007f 220007 2002 8d02 8d14 d580 d922 da12 db20"},
        {"ch1115-128x64", "a1 2e 2300 8200 a2 31 ad8a ad8b d5a0 d922 db40"},
        {"ch1116-128x64", "a1 18 2e 2300 33 ad8a ad8b d5c0 d91f da12 db40"}};
    for (const auto& [panel, own] : chips) {
        std::vector<std::vector<uint8_t>> known;
        std::istringstream words(shared + own);
        for (std::string word; words >> word;)
            known.push_back(sim::parse_trace("3c " + word).front().bytes);

        Wired wired(panel);
        Random random(1);
        play_random_film(wired, random, 40);
        pmoled_chip_repair(&wired.chip);
        pmoled_chip_nop(&wired.chip);
        pmoled_chip_darken(&wired.chip);
        for (sim::Bytes rest = wired.commands; !rest.empty();) {
            const auto match = std::find_if(known.begin(), known.end(), [&](const auto& command) {
                return command.size() <= rest.size() &&
                       std::equal(command.begin(), command.end(), rest.begin());
            });
            ASSERT_NE(match, known.end()) << panel << " is sent " << std::hex << int{rest[0]};
            rest = rest.subspan(match->size());
        }
    }
}

TEST(OddGlass, AnyFilmIsRightAndNeverDearerThanWholeFrames) {
    static const char* const bases[] = {"ssd1305-128x64", "ssd1306-128x64", "sh1106-128x64",
                                        "sh1107-128x128", "sh1108-160x160", "ssd1312-128x64",
                                        "ssd1316-128x32", "sh1107-96x96"};
    for (int seed = 0; seed < 6 * seeds(10) && !HasFailure(); seed++) {
        Random random(seed);
        pmoled_panel panel = *pmoled_panel_find(bases[seed % std::size(bases)]);
        sim::Module module = sim::find_module(panel.name);
        const int rows = static_cast<int>(pmoled_ram_rows(panel.controller));
        module.width = random.between(16, panel.controller->columns);
        module.height = random.between(16, rows);
        const int column = random.between(0, panel.controller->columns - module.width);
        if (module.controller == sim::Controller::SH1108) {
            panel.column_offset = module.com_offset = column;
        } else if (module.controller == sim::Controller::SH1107) {
            panel.com_offset = module.com_offset = column;
        } else {
            panel.column_offset = module.seg_offset = column;
            panel.com_offset = module.com_offset = random.between(0, rows - module.height);
            panel.page_mode = module.page_mode_only = random.below(4) == 0;
        }
        panel.width = module.width;
        panel.height = module.height;
        SCOPED_TRACE("seed " + std::to_string(seed));
        ASSERT_STREQ(pmoled_panel_check(&panel), nullptr);
        Wired wired(panel, module, random_link(module, random));
        play_random_film(wired, random, 20);
    }
}

TEST_P(EveryPanel, MovementAlongTheScanCostsAFractionOfAFrame) {
    Wired wired(GetParam());
    const auto controller = wired.simulator.module().controller;
    const bool columns = controller == sim::Controller::SH1107;
    wired.start();
    Picture picture = Picture::random(wired.width(), wired.height(), 1);
    wired.show(picture);
    for (const int step : {1, -1, -1, -1, 1}) {
        picture = picture.rolled(columns ? step : 0, columns ? 0 : step);
        wired.show(picture);
        EXPECT_EQ(describe_difference(wired.simulator.glass(), picture), "");
        // One new line is a whole page, and 16 rows have only two.
        if (pmoled_can_move_start_line(wired.panel.controller) && wired.height() > 16) {
            EXPECT_LT(wired.cost, whole_frame_cost(wired) / 3);
        }
    }
    EXPECT_EQ(wired.simulator.violation_text(), "");
}

TEST(StartLine, StaysWhenMostOfThePictureStandsStill) {
    Wired wired("ssd1306-128x64");
    wired.start();
    const Picture picture = Picture::random(128, 64, 1);
    wired.show(picture);
    wired.show(scrolled(picture, pmoled_rect{0, 0, 128, 40}, 0, -8));
    EXPECT_EQ(wired.simulator.registers().start_line, 0);
}

TEST_P(EveryPanel, RepairCannotBeSeenOnAHealthyChip) {
    Wired wired(GetParam());
    wired.start();
    Picture picture = Picture::random(wired.width(), wired.height(), 1);
    wired.show(picture);
    picture = picture.rolled(0, 3);
    wired.show(picture);

    int messages = 0;
    wired.watch = [&] {
        messages++;
        EXPECT_EQ(describe_difference(wired.simulator.glass(), picture), "");
    };
    EXPECT_EQ(pmoled_chip_repair(&wired.chip), 0);
    EXPECT_EQ(wired.show(picture), 0);
    EXPECT_GT(messages, wired.panel.controller->pages);
    EXPECT_EQ(wired.simulator.violation_text(), "");
}

TEST_P(EveryPanel, AChipThatIsHandedOverIsBlankAndSetUpButHasTheAddressingOfAReset) {
    for (const unsigned int rotation : {0, 180}) {
        Wired wired(GetParam());
        const sim::Registers fresh = wired.simulator.registers();
        wired.start();
        const sim::Registers started = wired.simulator.registers();
        Random random(1);
        Picture picture(wired.width(), wired.height());
        for (int frame = 0; frame < 20; frame++)
            wired.show(picture = next_picture(picture, random));
        ASSERT_EQ(pmoled_chip_hand_over(&wired.chip, rotation), 0);
        EXPECT_FALSE(wired.simulator.lit());

        const sim::Registers now = wired.simulator.registers();
        EXPECT_EQ(now.mode, fresh.mode);
        EXPECT_EQ(now.start_line, 0);
        EXPECT_EQ(now.multiplex, started.multiplex);
        EXPECT_EQ(now.seg_remap != started.seg_remap, rotation == 180);
        EXPECT_EQ(now.com_reverse != started.com_reverse, rotation == 180);
        ASSERT_EQ(pmoled_chip_pump(&wired.chip) | pmoled_chip_display(&wired.chip, true), 0);
        EXPECT_TRUE(wired.simulator.lit());
        EXPECT_EQ(wired.simulator.glass().lit_count(), 0);
        EXPECT_EQ(wired.simulator.violation_text(), "");
    }
}

TEST_P(EveryPanel, RepairFollowsAFailureAtAnyByte) {
    Wired wired(GetParam());
    Random random(7);
    wired.start();
    Picture picture(wired.width(), wired.height());
    int failures = 0;
    for (int byte = 0; byte < 60; byte++) {
        picture = next_picture(picture, random);
        wired.fail_after = byte;
        // The repair fails too, so that every command is cut short some time.
        while (wired.show(picture) != 0 || wired.fail_after >= 0) {
            failures++;
            while (pmoled_chip_repair(&wired.chip) != 0) {
            }
        }
        ASSERT_EQ(describe_difference(wired.simulator.glass(), picture), "") << "byte " << byte;
    }
    EXPECT_GE(failures, 60);
}

TEST_P(EveryPanel, TheHardwareScrollMovesJustTheBandAtTheSpeedReported) {
    Wired wired(GetParam());
    Random random(3);
    wired.start();
    int fitted = 0;
    for (int round = 0; round < 60; round++) {
        pmoled_movement movement{
            {0, 0, wired.width(), wired.height()}, random.between(-1, 1), random.between(-1, 1)};
        const int unit = random.below(3) ? 8 : 1;
        if (random.below(2)) {
            movement.band.y = random.below(wired.height() / unit) * unit;
            movement.band.height = random.between(1, (wired.height() - movement.band.y) / unit);
            movement.band.height *= unit;
        }
        if (random.below(3) == 0) {
            movement.band.x = random.below(20);
            movement.band.width -= movement.band.x * random.between(1, 2);
        }
        pmoled_hw_scroll hw_scroll{};
        const uint32_t asked = random.between(15000, 60000);
        const uint32_t speed =
            pmoled_is_moving(&movement)
                ? pmoled_hw_scroll_fit(&hw_scroll, &wired.panel, &movement, asked)
                : 0;
        const Picture picture = Picture::random(wired.width(), wired.height(), round);
        wired.show(picture, hw_scroll);
        ASSERT_EQ(wired.simulator.scroll().active, speed != 0);
        int steps = 0;
        if (speed) {
            fitted++;
            EXPECT_NEAR(speed, asked, asked / 4.0);
            EXPECT_NEAR(speed,
                        1000 * wired.simulator.frame_rate_hz() /
                            wired.simulator.scroll().setup.frames_per_step,
                        2);
            steps = random.between(1, 300);
            wired.simulator.step_scroll(steps);
            wired.show(picture, hw_scroll);
            EXPECT_EQ(wired.cost, 0U);
        }
        ASSERT_EQ(describe_difference(
                      wired.simulator.glass(),
                      scrolled(picture, movement.band, movement.dx * steps, movement.dy * steps)),
                  "")
            << "round " << round;
    }
    EXPECT_EQ(wired.simulator.violation_text(), "");
    const sim::Module& module = wired.simulator.module();
    if (!sim::has_hw_scroll(module.controller)) {
        EXPECT_EQ(fitted, 0);
    } else if (module.controller != sim::Controller::SSD1306 || module.width == 128) {
        EXPECT_GT(fitted, 0);
    }
}

} // namespace
} // namespace pmoled::test
