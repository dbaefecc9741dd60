// SPDX-License-Identifier: GPL-2.0-only
// The panels' own facts, and the properties that override them.
#include "support/test.hpp"

#include <future>

namespace pmoled::vm {
namespace {

using sim::ComLayout;

void expect_picture(const BoardOptions& options, int rotation = 0) {
    Board board(options);
    Kms kms(board.card());
    const Picture picture = Picture::random(kms.width(), kms.height(), 7);
    kms.show(picture);
    EXPECT_TRUE(shows_now(board, picture.rotated(rotation)));
}

// The default clock of the board is 50 MHz, above every panel's limit.
TEST(DeviceTree, EveryPanelHasItsSizeAndItsSpiLimit) {
    const auto one = [](const sim::Module& module) {
        SCOPED_TRACE(module.name);
        Board board({.panel = module.name, .bus = Bus::Spi4});
        EXPECT_EQ(board.sim()->counters().fastest_spi_hz / 10'000, module.max_spi_hz / 10'000);

        const Kms kms(board.card());
        if (module.width_mm != 0) {
            EXPECT_NEAR(kms.width_mm(), module.width_mm, 0.51);
            EXPECT_NEAR(kms.height_mm(), module.height_mm, 0.51);
        }
        // Where there is no sheet: pixels are about square, and 0.1 to 0.5 mm apart.
        const double pitch = double(kms.width_mm()) / module.width;
        EXPECT_NEAR(pitch, 0.3, 0.2);
        EXPECT_NEAR(kms.height_mm(), pitch * module.height, 1.5 + pitch * module.height / 10);
    };

    std::vector<std::future<void>> runs(VBUS_SLOTS);
    for (size_t i = 0; i < sim::modules().size() + VBUS_SLOTS; i++) {
        auto& run = runs[i % VBUS_SLOTS];
        if (run.valid())
            run.get();
        if (i < sim::modules().size())
            run = std::async(std::launch::async, one, sim::modules()[i]);
    }
}

TEST(DeviceTree, RotationTurnsTheMillimetres) {
    Board board({.properties = {{"width-mm", 55}, {"height-mm", 27}, {"rotation", 270}}});
    const Kms kms(board.card());
    EXPECT_EQ(kms.width_mm(), 27);
    EXPECT_EQ(kms.height_mm(), 55);
}

TEST(DeviceTree, ALowerSpiClockIsKept) {
    Board board({.bus = Bus::Spi4, .bus_hz = 500'000});
    EXPECT_EQ(board.sim()->counters().fastest_spi_hz, 500'000U);
}

TEST(DeviceTree, TheOtherI2cAddressWorks) {
    expect_picture({.address = 0x3d});
}

struct OddGlass {
    std::string name;
    std::string panel;
    std::vector<Property> properties;
    std::function<void(sim::Module&)> change;

    friend std::ostream& operator<<(std::ostream& out, const OddGlass& it) {
        return out << it.name;
    }
};

OddGlass sized(const std::string& name, const std::string& panel, int width, int height, int column,
               int com) {
    return {name,
            panel,
            {{"pmoled,width", width},
             {"pmoled,height", height},
             {"pmoled,column-offset", column},
             {"pmoled,com-offset", com}},
            [=](sim::Module& glass) {
                glass.width = width;
                glass.height = height;
                glass.seg_offset = column;
                glass.com_offset = com;
            }};
}

OddGlass wired(const std::string& word, ComLayout layout) {
    return {test_name(word), "ssd1306-128x64", {{"pmoled,com-layout", word}}, [=](auto& glass) {
                glass.com_layout = layout;
            }};
}

std::vector<OddGlass> odd_glass() {
    return {
        sized("off_centre", "ssd1306-128x64", 88, 48, 7, 0),
        sized("height_in_mid_page", "ssd1306-128x64", 61, 36, 67, 0),
        sized("on_middle_com_lines", "sh1106-128x64", 72, 40, 30, 12),
        sized("at_the_end_of_ram", "sh1106-128x64", 128, 64, 4, 0),
        sized("narrow_sh1107", "sh1107-128x128", 80, 128, 0, 24),
        wired("sequential", ComLayout::Sequential),
        wired("sequential-swapped", ComLayout::SequentialSwapped),
        wired("alternate-swapped", ComLayout::AlternateSwapped),
        {"alternate",
         "ssd1306-128x32",
         {{"pmoled,com-layout", "alternate"}},
         [](auto& glass) { glass.com_layout = ComLayout::Alternate; }},
        {"mirrored",
         "ssd1306-128x64",
         {{"pmoled,mirror-x"}, {"pmoled,mirror-y"}},
         [](auto& glass) { glass.mirror_x = glass.mirror_y = true; }},
        {"no_iref_resistor",
         "ssd1306-128x64",
         {{"pmoled,internal-iref"}},
         [](auto& glass) { glass.needs_internal_iref = true; }},
        {"page_mode_clone",
         "ssd1306-128x64",
         {{"pmoled,page-mode"}},
         [](auto& glass) { glass.page_mode_only = true; }},
    };
}

class Override : public testing::TestWithParam<OddGlass> {};

TEST_P(Override, GivesThePictureUprightAndTurned) {
    BoardOptions options{.panel = GetParam().panel,
                         .properties = GetParam().properties,
                         .glass = sim::find_module(GetParam().panel)};
    GetParam().change(*options.glass);
    auto upright = std::async(std::launch::async, expect_picture, options, 0);
    options.properties.emplace_back("rotation", 180);
    expect_picture(options, 180);
    upright.get();
}

INSTANTIATE_TEST_SUITE_P(OddGlass, Override, testing::ValuesIn(odd_glass()),
                         testing::PrintToStringParamName());

TEST(DeviceTree, DriveSettingsReachTheChip) {
    Board board({.properties = {{"pmoled,contrast", 0x21},
                                {"pmoled,clock", 0xd1},
                                {"pmoled,precharge", 0x43},
                                {"pmoled,vcomh", 0xb1}}}); // the chip has the bits 0x70
    const sim::Registers registers = board.sim()->registers();
    EXPECT_EQ(registers.contrast, 0x21);
    EXPECT_EQ(registers.clock, 0xd1);
    EXPECT_EQ(registers.precharge, 0x43);
    EXPECT_EQ(registers.vcomh, 0x30);
}

TEST(DeviceTree, TheAllshoreSheetsValuesGiveItsVoltageAndASizeInProportion) {
    Board board({.panel = "ssd1315-128x64",
                 .properties = {{"pmoled,width", 72},
                                {"pmoled,height", 40},
                                {"pmoled,column-offset", 28},
                                {"pmoled,pump", 0x95},
                                {"pmoled,internal-iref"}},
                 .glass = sim::find_module("asi-o-04274")});
    EXPECT_EQ(board.sim()->registers().charge_pump, 0x95);
    {
        const Kms kms(board.card());
        EXPECT_EQ(kms.width_mm(), 12U);
        EXPECT_EQ(kms.height_mm(), 7U);
    }

    // Its test card names the size that it has.
    Board named({.panel = "ssd1306-72x40"});
    Board resized({.properties = {{"pmoled,width", 72}, {"pmoled,height", 40}, {"width-mm", 22}},
                   .glass = sim::Module{.name = "", .width = 72, .height = 40}});
    for (const Board* one : {&named, &resized})
        ASSERT_EQ(run({"oledctl", "-d", one->name(), "testcard"}).status, 0);
    save_picture(resized.glass(), "card");
    EXPECT_TRUE(shows(resized, named.glass()));
    EXPECT_EQ(Kms(resized.card()).width_mm(), 22U);
}

TEST(DeviceTree, ImpossibleOnesFailAndNameTheProperty) {
    const std::pair<const char*, Property> cases[] = {
        {"ssd1306-128x64", {"pmoled,width", 129}},
        {"ssd1306-128x64", {"pmoled,width", 0}},
        {"ssd1306-128x64", {"pmoled,width", 0x10080}},
        {"ssd1306-128x64", {"pmoled,height", 65}},
        {"ssd1306-128x64", {"pmoled,height", 8}}, // the chip scans at least 16 lines
        {"sh1107-128x128", {"pmoled,width", 132}},
        {"sh1108-160x160", {"pmoled,height", 168}},
        {"ssd1306-128x64", {"pmoled,column-offset", 1}},
        {"sh1106-128x64", {"pmoled,column-offset", 5}},
        {"sh1106-128x64", {"pmoled,column-offset", 0xffffff80U}},
        {"ssd1306-128x32", {"pmoled,com-offset", 64}},
        {"ssd1306-128x64", {"rotation", 45}},
        {"ssd1306-128x64", {"rotation", 360}},
        {"ssd1306-128x64", {"rotation"}},
        {"ssd1306-128x64", {"pmoled,com-layout", "zigzag"}},
        {"sh1106-128x64", {"pmoled,com-layout", "alternate-swapped"}},
        {"ssd1306-128x64", {"pmoled,conversion", "best"}},
        {"ssd1306-128x64", {"pmoled,contrast", 256}},
        {"ssd1306-128x64", {"pmoled,precharge", 0x20}},
        {"ssd1309-128x64", {"pmoled,pump", 0x14}},
        {"ssd1306-128x64", {"pmoled,max-message-bytes", 1}},
        {"ssd1306-128x64", {"pmoled,max-message-bytes", 141}},
        {"ssd1306-128x64", {"pmoled,refresh-ms", 99}},
        {"ssd1306-128x64", {"pmoled,shift-pixels", 3}},
    };
    for (const auto& [panel, property] : cases) {
        SCOPED_TRACE(panel + (" " + property.name) + " " + testing::PrintToString(property.bytes));
        KernelLog log;
        Board board(
            {.panel = panel, .rails = Rails::External, .properties = {property}, .wait = false});
        ASSERT_TRUE(eventually([&] { return board.bound() || log.count("failed with error"); }));
        EXPECT_FALSE(board.bound());
        EXPECT_THAT(log.text(), testing::HasSubstr(property.name));
        EXPECT_EQ(board.sim()->counters().messages, 0U);
        EXPECT_FALSE(board.sim()->rail_on(sim::Rail::Vdd));
    }
}

TEST(DeviceTree, AChipWithNoThreeWireModeNeedsItsLine) {
    KernelLog log;
    Board board({.panel = "ssd1305-128x64", .bus = Bus::Spi3, .wait = false});
    EXPECT_TRUE(log.wait_for("dc-gpios")) << log.text();
    EXPECT_FALSE(board.bound());
}

} // namespace
} // namespace pmoled::vm
