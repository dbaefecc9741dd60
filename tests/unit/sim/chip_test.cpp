// SPDX-License-Identifier: GPL-2.0-only
// Commands, addressing, the glass and the scroll engine.
#include "bench.hpp"

namespace pmoled::sim {
namespace {

using enum ViolationKind;

TEST(SimGlass, PanelsLightWithTheirPublishedSettings) {
    const struct {
        const char* panel;
        const char* settings;
        int column;
    } panels[] = {{"tw-ol069s1", "a8 0f da 02", 0},
                  {"sh1108-128x160", "a9 02", 16},
                  {"jlx12864oled-24202w", "", 0},
                  {"asi-o-04274", "a8 27 ad 30 8d 95", 28},
                  {"oel9m0083", "", 2},
                  {"ssd1305-128x32", "a8 1f", 4},
                  {ssd1305, "", 4},
                  {ssd1306, "", 0},
                  {"ssd1306-128x32", "a8 1f da 02", 0},
                  {"ssd1306-96x16", "a8 0f da 02", 0},
                  {"ssd1306-72x40", "a8 27 ad 30", 28},
                  {"ssd1306-64x48", "a8 2f", 32},
                  {"ssd1306-64x32", "a8 1f", 32},
                  {ssd1309, "", 0},
                  {ssd1315, "", 0},
                  {sh1106, "", 2},
                  {"sh1107-64x128", "a8 3f d3 60", 0},
                  {sh1107, "", 0},
                  {sh1108, "", 0},
                  {ssd1312, "a0 c8 da 10 8d 12", 0},
                  {ssd1316, "c0 a8 1f", 0},
                  {ch1115, "82 00 a2 31 ad 8b", 0},
                  {ch1116, "ad 8b 33 da 12", 2}};
    for (const auto& row : panels) {
        SCOPED_TRACE(row.panel);
        Bench sim(row.panel);
        const Picture picture = sim.light(row.settings, row.column);
        EXPECT_GLASS(sim, picture);
        EXPECT_LEGAL(sim);
        EXPECT_FALSE(sim.undefined_was_visible());
    }
}

TEST(SimGlass, OffInverseAllOnAndContrast) {
    Bench sim(ssd1306);
    const Picture picture = sim.light("81 42");
    EXPECT_EQ(sim.contrast(), 0x42);
    sim.send("a7");
    EXPECT_GLASS(sim, picture.inverted());
    sim.send("a5");
    EXPECT_GLASS(sim, Picture(128, 64, true));
    sim.send("ae");
    EXPECT_GLASS(sim, Picture(128, 64));
}

TEST(SimGlass, DarkWithoutItsInternalIref) {
    Bench sim("asi-o-04274");
    sim.light("a8 27", 28);
    EXPECT_FALSE(sim.lit());
    sim.send("ad 30");
    EXPECT_TRUE(sim.lit());
}

TEST(SimGlass, RemapActsAtOnceOnShChipsOnly) {
    Bench ssd(ssd1306), sh(sh1106), turned(sh1107);
    const Picture picture = ssd.light();
    ssd.send("a0");
    EXPECT_GLASS(ssd, picture);
    ssd.draw(picture);
    EXPECT_GLASS(ssd, picture.mirrored(true, false));

    sh.light("", 2);
    sh.send("a0");
    EXPECT_GLASS(sh, picture.mirrored(true, false));
    EXPECT_TRUE(sh.undefined_visible());

    const Picture square = turned.light();
    turned.send("a1");
    EXPECT_GLASS(turned, square.mirrored(false, true));
}

TEST(SimGlass, StartLineAndOffsetMoveAlongTheComAxis) {
    Bench sim(ssd1306), turned(sh1107);
    const Picture picture = sim.light("45");
    EXPECT_GLASS(sim, picture.rolled(0, -5));
    sim.send("40 d3 03");
    EXPECT_GLASS(sim, picture.rolled(0, -3));
    const Picture square = turned.light("dc 09");
    EXPECT_GLASS(turned, square.rolled(-9, 0));
}

TEST(SimGlass, WrongComPinsSkipRowsAndAShortMuxLeavesSomeDark) {
    Bench skipping("ssd1306-128x32"), dark(ssd1306);
    const Picture narrow = skipping.light("a8 1f da 12");
    const Picture full = dark.light("a8 1f");
    const Picture skipped = skipping.glass(), halved = dark.glass();
    for (int x = 0; x < 128; ++x) {
        for (int y = 0; y < 32; ++y)
            ASSERT_EQ(skipped.get(x, y), y >= 16 && narrow.get(x, 2 * (y - 16) + 1));
        for (int y = 0; y < 64; ++y)
            ASSERT_EQ(halved.get(x, y), y >= 32 && full.get(x, y - 32));
    }
}

TEST(SimGlass, WrongSegPinsMixColumnsAndLeaveRows) {
    Bench sim(ssd1316);
    const Picture picture = sim.light("c0 a8 1f da 02");
    const Picture glass = sim.glass();
    for (int y = 0; y < 32; ++y)
        for (int x = 0; x < 128; ++x)
            ASSERT_EQ(glass.get(x, y), picture.get(x / 2 + x % 2 * 64, y));
}

// Column (g) of the SSD1316 datasheet's table 9-2: 32 lines, C8, offset 4 and start line 8.
TEST(SimGlass, TheSsd1316WrapsAfter39Rows) {
    Module whole = find_module(ssd1316);
    whole.height = 39;
    Bench sim(whole);
    const Picture picture = sim.light("a8 1f d3 04 48");
    const Picture glass = sim.glass();
    for (int x = 0; x < 128; ++x) {
        EXPECT_FALSE(glass.get(x, 3));
        EXPECT_EQ(glass.get(x, 4), picture.get(x, 0));
        EXPECT_EQ(glass.get(x, 5), picture.get(x, 38));
        EXPECT_EQ(glass.get(x, 35), picture.get(x, 8));
    }
}

TEST(SimGlass, ZoomDoublesRows) {
    Bench sim(ssd1306);
    const Picture picture = sim.light("d6 01");
    const Picture glass = sim.glass();
    for (int y = 0; y < 64; ++y)
        EXPECT_EQ(glass.get(5, y), picture.get(5, y / 2));
}

TEST(SimGlass, OddGlass) {
    Module odd = find_module(sh1106);
    odd.width = 72;
    odd.height = 40;
    odd.seg_offset = 30;
    odd.com_offset = 12;
    odd.mirror_y = true;
    Bench sim(odd);
    const Picture picture = sim.light("a8 27 d3 0c", 30);
    EXPECT_GLASS(sim, picture.mirrored(false, true));
    sim.send("c0 d3 34");
    EXPECT_GLASS(sim, picture);

    Module swapped = find_module(ssd1306);
    swapped.com_layout = ComLayout::SequentialSwapped;
    Bench banks(swapped);
    const Picture whole = banks.light("da 22");
    EXPECT_GLASS(banks, whole);
    banks.send("da 02");
    EXPECT_GLASS(banks, whole.rolled(0, 32));

    odd.seg_offset = 61;
    EXPECT_THROW(Simulator{odd}, std::invalid_argument);
    EXPECT_THROW(find_module("ssd1306"), std::invalid_argument);
}

TEST(SimGlass, TheStartLineBringsHiddenNoiseIntoView) {
    Bench sim("ssd1306-128x32");
    sim.send("a8 1f da 02 8d 14 20 00");
    sim.raw("40" + std::string(2 * 512, '0'));
    sim.send("af");
    EXPECT_FALSE(sim.noise_was_visible());
    sim.send("41");
    EXPECT_TRUE(sim.noise_visible());
    sim.send("40");
    EXPECT_FALSE(sim.noise_visible());
    EXPECT_TRUE(sim.noise_was_visible());
}

TEST(SimAddressing, WindowsWrap) {
    Bench sim(ssd1306), turned(sh1107);
    sim.send("20 00 21 0a 0b 22 02 03");
    sim.raw("40 01 02 03 04 05");
    EXPECT_EQ((std::vector{sim.ram(2, 10), sim.ram(2, 11), sim.ram(3, 10), sim.ram(3, 11)}),
              from_hex("05 02 03 04"));
    sim.send("20 01 21 0a 0b 22 02 03");
    sim.raw("40 01 02 03 04 05");
    EXPECT_EQ((std::vector{sim.ram(2, 10), sim.ram(2, 11), sim.ram(3, 10), sim.ram(3, 11)}),
              from_hex("05 03 02 04"));
    EXPECT_LEGAL(sim);

    turned.send("21 bf 03 10");
    turned.raw("40 aa bb");
    EXPECT_EQ((std::vector{turned.ram(15, 3), turned.ram(0, 3)}), from_hex("aa bb"));
    EXPECT_LEGAL(turned);
}

TEST(SimAddressing, ACloneStaysInPageMode) {
    Module clone = find_module(ssd1306);
    clone.page_mode_only = true;
    Bench sim(clone);
    sim.send("20 00 21 00 00 22 01 07");
    sim.raw("40 01 02");
    EXPECT_EQ((std::vector{sim.ram(0, 0), sim.ram(0, 1)}), from_hex("01 02"));
}

TEST(SimCommands, ALockedChipTakesOnlyTheUnlock) {
    Bench sim(ssd1309);
    const Picture picture = sim.light();
    sim.send("b0 00 10 fd 16 a7");
    sim.raw("40 ff 00 ff");
    EXPECT_GLASS(sim, picture);
    sim.send("fd 12 a7");
    EXPECT_GLASS(sim, picture.inverted());
}

// Each script is messages with their control bytes, parted by '|', sent to a lit panel.
TEST(SimRules, EachIsReportedAndItsNeighbourIsNot) {
    const struct {
        const char* panel;
        std::string script;
        Kinds kinds;
    } cases[] = {
        {ssd1309, "00 8d", {ForeignOpcode}},
        {ssd1306, "00 ad", {ForeignOpcode}},
        {ssd1306, "00 2c", {ForeignOpcode}},
        {ssd1315, "00 18", {ForeignOpcode}},
        {sh1106, "00 2e", {ForeignOpcode}},
        {sh1107, "00 40", {ForeignOpcode}},
        {sh1108, "00 d3", {ForeignOpcode}},
        {ssd1312, "00 26", {ForeignOpcode}},
        {ssd1316, "00 b5", {ForeignOpcode}},
        {ssd1316, "00 67", {ForeignOpcode}},
        {ssd1316, "00 b4 66 d3 26 a8 08 ad 12 23 10 8d 15", {}},
        {ch1115, "00 da", {ForeignOpcode}},
        {ch1115, "00 18", {ForeignOpcode}},
        {ch1116, "00 e3", {ForeignOpcode}},
        {ssd1312, "00 20 01", {BadArgument}},
        {ssd1312, "00 20 10", {BadArgument}},
        {ssd1306, "00 20 10", {}},
        {ssd1306, "00 20 13", {BadArgument}},
        {ssd1312, "00 ad 40 ad 50", {}},
        {ssd1312, "00 ad 30", {BadArgument}},
        {ch1116, "00 2e 23 00", {}},
        {ssd1312, "00 ae 8d 10", {BadArgument}},
        {ssd1312, "00 8d 02", {PowerOrder}},
        {ssd1316, "00 81 00", {BadArgument}},
        {ssd1316, "00 ad 30", {BadArgument}},
        {ssd1316, "00 a8 27", {BadArgument}},
        {ssd1316, "00 a3 00 40", {BadArgument}},
        {ssd1316, "00 26 00 00 00 05 00 00 7f", {BadArgument}},
        {ssd1315, "00 81 00", {BadArgument}},
        {ssd1306, "00 81 00 db 40", {}},
        {ssd1315, "00 db 40", {BadArgument}},
        {ssd1306, "00 a8 0e", {BadArgument}},
        {sh1106, "00 a8 00", {}},
        {ssd1306, "00 d3 40", {BadArgument}},
        {sh1106, "00 d9 20", {BadArgument}},
        {sh1107, "00 d9 20", {}},
        {sh1106, "00 da 32", {BadArgument}},
        {ssd1306, "00 8d 95", {BadArgument}},
        {ssd1305, "00 ad 8f", {BadArgument}},
        {sh1108, "00 b0 14", {BadArgument}},
        {ssd1306, "00 20 03", {BadArgument}},
        {ssd1306, "00 20 00 21 00 80", {BadArgument}},
        {ssd1305, "00 20 00 21 00 83", {}},
        {sh1106, "00 04 18|40 00", {BadArgument}},
        {ssd1306, "00 21 00 7f", {WrongAddressFamily}},
        {ssd1309, "00 20 00 b0", {WrongAddressFamily}},
        {ssd1306, "00 0f 17|40 00", {}},
        {ssd1306, "00 0f 17|40 00 00", {PageWrap}},
        {sh1106, "00 03 18|40 00|00 b1 10|40 00", {PageWrap}},
        {ssd1306, "00 0f 10|40 00|00 05|40 00", {Unspecified}},
        {sh1106, "00 0f 10|40 00|00 05|40 00", {}},
        {ssd1306, "00 00 10|40 00|00 05|40 00", {}},
        {ssd1306, "00 b1 00 10 20 00|40 00", {Unspecified}},
        {ssd1306, "00 20 00 21 08 0f 20 02 b0 00 10|40 00", {Unspecified}},
        {ssd1306, "00 00 10 81|40 00", {Unspecified}},
        {ssd1306, "00 2f", {Unspecified}},
        {ssd1306, "00 00 10 26 00 00 00 07 00 ff 2f|40 00", {RamAccessWhileScrolling}},
        {ssd1306, "00 26 00 00 00 07 00 ff 2f 27 00 00 00 07 00 ff", {ChangeWhileScrolling}},
        {ssd1306, "00 26 00 00 00 07 00 ff 2f 41", {ChangeWhileScrolling}},
        {ssd1306, "00 26 00 00 00 07 00 ff 2f 40 a1 c8 a8 3f a3 00 40 81 10 a7 8d 14 af 2f", {}},
        {ssd1306, "00 26 00 00 00 07 00 ff 2f 2e 2f", {Unspecified}},
        {ssd1306, "00 26 00 00 00 07 00 7f", {BadArgument}},
        {ssd1305, "00 26 01 00 07 07", {BadArgument}},
        {ssd1306, "00 a8 1f 29 00 00 00 07 01 2f", {BadArgument}},
        {ssd1306, "00 a3 00 20 60 29 00 00 00 07 01 2f", {BadArgument}},
        {ssd1306, "00 a3 00 20 60 26 00 00 00 07 00 ff 2f", {}},
        {sh1106, "00 ad 8a", {ConverterWhileOn}},
        {sh1106, "00 ad 8b af", {}},
        {sh1107, "00 ae ad 80 af", {}},
        {ssd1306, "00 8d 10", {PowerOrder}},
        {ssd1306, "01 e3", {BadControlByte}},
    };
    for (const auto& row : cases) {
        Bench sim(row.panel);
        sim.light();
        std::istringstream script(row.script);
        for (std::string message; std::getline(script, message, '|');)
            sim.raw(message);
        EXPECT_EQ(sim.violation_kinds(), row.kinds) << row.panel << ": " << row.script << '\n'
                                                    << sim.violation_text();
    }
}

TEST(SimRules, EndlessGarbageMakesAShortListThatStillTakesNewKinds) {
    Bench sim(ssd1306);
    sim.send("20 00");
    for (int column = 0; column < 1000; ++column)
        sim.send({0x21, column % 256, 0x80 + column / 256});
    sim.send("ff ff");
    EXPECT_LE(sim.violations().size(), 201U);
    EXPECT_EQ(sim.violations().back().text, "the SSD1306 has no command FF");
    EXPECT_EQ(sim.violations().back().count, 2U);
}

TEST(SimScroll, FrameRatesAreThoseOfTheDatasheets) {
    const std::pair<const char*, int> rates[] = {{ssd1305, 104}, {ssd1306, 107}, {ssd1309, 102},
                                                 {ssd1315, 104}, {sh1106, 104},  {sh1107, 104},
                                                 {sh1108, 104},  {ssd1316, 101}};
    for (const auto& [panel, hz] : rates)
        EXPECT_NEAR(Bench(panel).frame_rate_hz(), hz, 0.5) << panel;
    Bench narrow("ssd1306-96x16");
    narrow.send("a8 0f");
    EXPECT_NEAR(narrow.frame_rate_hz(), 430, 3);
}

TEST(SimScroll, EachChipHasItsOwnLayoutAndSpeeds) {
    const struct {
        const char* panel;
        const char* setup;
        int steps_a_second, dx, dy;
    } cases[] = {{ssd1306, "26 00 00 06 07 00 ff", 4, 1, 0},
                 {ssd1306, "2a 00 00 07 07 01", 53, -1, -1},
                 {ssd1309, "27 00 00 07 07 00 00 7f", 101, -1, 0},
                 {ssd1309, "29 00 00 04 07 03 00 7f", 50, 0, -3},
                 {ssd1315, "26 00 00 00 07 00 7f", 17, 1, 0},
                 {ssd1315, "29 01 00 01 07 3f 00 7f", 3, 1, 1},
                 {ssd1305, "29 00 00 06 07 01", 52, 0, -1}};
    for (const auto& row : cases) {
        SCOPED_TRACE(row.setup);
        Bench sim(row.panel);
        const Picture picture = sim.light(row.setup, sim.module().seg_offset);
        sim.wait(0);
        sim.send("2f");
        for (int i = 0; i < 1000; ++i)
            sim.wait(ms);
        EXPECT_EQ(sim.scroll().steps, static_cast<uint64_t>(row.steps_a_second));
        EXPECT_GLASS(sim, picture.rolled(row.dx * row.steps_a_second, row.dy * row.steps_a_second));
        EXPECT_LEGAL(sim);
    }
}

TEST(SimScroll, OnlyTheBandAndTheAreaMove) {
    Bench band(ssd1315), area(ssd1315), wide(ssd1305);
    const Picture picture = band.light("26 00 01 00 02 0a 13");
    area.light("a3 08 10 29 00 00 00 07 01 00 7f");
    wide.light("26 04 00 00 07", 4);
    Picture sideways = picture, upward = picture, through_hidden = picture.rolled(4, 0);
    for (int y = 8; y < 24; ++y) {
        for (int x = 10; x < 20; ++x)
            sideways.set(x, y, picture.get(x == 10 ? 19 : x - 1, y));
        for (int x = 0; x < 128; ++x)
            upward.set(x, y, picture.get(x, y == 23 ? 8 : y + 1));
    }
    for (int i = 0; i < 4 * 64; ++i)
        through_hidden.set(i % 4, i / 4, false);
    for (Bench* sim : {&band, &area, &wide}) {
        sim->send("2f");
        sim->step_scroll(1);
    }
    EXPECT_GLASS(band, sideways);
    EXPECT_GLASS(area, upward);
    EXPECT_GLASS(wide, through_hidden);
}

TEST(SimScroll, StoppingLeavesRamUndefinedUntilRewritten) {
    Bench sim(ssd1306);
    const Picture picture = sim.light("a0 26 00 00 00 07 00 ff").mirrored(true, false);
    sim.send("2e");
    EXPECT_FALSE(sim.undefined_visible());
    sim.send("2f");
    sim.step_scroll(3);
    sim.send("2e");
    EXPECT_GLASS(sim, picture.rolled(-3, 0));
    EXPECT_TRUE(sim.undefined_visible());
    sim.draw(picture);
    EXPECT_FALSE(sim.undefined_visible());
    EXPECT_FALSE(sim.noise_was_visible());
    EXPECT_LEGAL(sim);
}

TEST(SimScroll, SingleShiftsNeedTwoFramesBetweenThem) {
    Bench sim(ssd1309);
    const Picture picture = sim.light();
    for (int i = 0; i < 2; ++i) {
        sim.wait(20 * ms);
        sim.send("2d 00 00 01 07 00 00 7f");
    }
    EXPECT_GLASS(sim, picture.rolled(-2, 0));
    EXPECT_LEGAL(sim);
    sim.wait(19 * ms);
    sim.send("2c 00 00 01 07 00 00 7f");
    EXPECT_KINDS(sim, ChangeWhileScrolling);
}

} // namespace
} // namespace pmoled::sim
