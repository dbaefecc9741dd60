// SPDX-License-Identifier: GPL-2.0-only
// Traffic that other people's drivers send, and that real glass is known to show properly.
#include "bench.hpp"
#include "vm/process.hpp"

#include <cstdlib>
#include <filesystem>
#include <unistd.h>

namespace pmoled::sim {
namespace {

using enum ViolationKind;

struct Recording {
    std::string panel;
    bool flipped; // the picture is turned by 180 degrees from our upright
    Kinds kinds;
    std::string folder = {};
};

// The panels in more/ have one recording each, whichever way up that is.
std::string file_name(const Recording& recording) {
    return recording.panel + (recording.flipped && recording.folder.empty() ? "-flipped" : "");
}

std::ostream& operator<<(std::ostream& out, const Recording& recording) {
    return out << file_name(recording);
}

// u8g2 writes only the RAM under the glass, so it leaves noise wherever the RAM is larger.
std::vector<Recording> recordings() {
    std::vector<Recording> all{{"sh1107-128x128", false, {ForeignOpcode}},
                               {"sh1107-64x128", false, {ForeignOpcode, RamNotCleared}}};
    for (const bool flipped : {false, true}) {
        all.push_back({"sh1106-128x64", flipped, {ForeignOpcode, RamNotCleared}});
        all.push_back({"sh1108-128x160", flipped, {RamNotCleared}});
        all.push_back({"ssd1306-128x64", flipped, {WrongAddressFamily}});
        for (const char* panel : {"sh1108-160x160", "ssd1309-128x64", "ssd1315-128x64"})
            all.push_back({panel, flipped, {}});
        for (const std::string size : {"128x32", "64x32", "64x48", "72x40", "96x16"})
            all.push_back({"ssd1306-" + size, flipped, {WrongAddressFamily, RamNotCleared}});
    }
    const auto more = [&](const char* panel, bool flipped, const Kinds& kinds) {
        all.push_back({panel, flipped, kinds, "/more"});
    };
    more("sh1106-64x32", false, {ForeignOpcode, RamNotCleared});
    more("sh1106-72x40", false, {ForeignOpcode, RamNotCleared});
    more("sh1107-80x128", false, {RamNotCleared});
    more("sh1107-96x96", false, {RamNotCleared});
    more("ssd1306-48x64", false, {WrongAddressFamily, RamNotCleared});
    more("ssd1306-96x40", false, {WrongAddressFamily, RamNotCleared});
    // It sets a window in page mode, and one of 64 pages.
    more("ssd1306-102x64", false, {BadArgument, WrongAddressFamily, RamNotCleared, Unspecified});
    more("ssd1312-128x64", true, {WrongAddressFamily});
    more("ssd1316-128x32", false, {RamNotCleared});
    more("ssd1316-96x32", false, {RamNotCleared});
    return all;
}

class U8g2 : public testing::TestWithParam<Recording> {};

TEST_P(U8g2, ShowsItsPicture) {
    const char* chosen = std::getenv("PMOLED_TRACES");
    const Recording& recording = GetParam();
    const std::string folder = (chosen ? chosen : DEFAULT_TRACES) + recording.folder;
    if (!chosen && !std::filesystem::exists(folder))
        GTEST_SKIP() << "no recordings of u8g2 in " << folder << "; PMOLED_TRACES names others";

    Bench sim(recording.panel.c_str());
    const auto trace = read_trace(folder + "/" + file_name(recording) + ".i2c");
    EXPECT_EQ(replay(sim, trace), trace.size());
    const std::string size = recording.panel.substr(recording.panel.find('-') + 1);
    EXPECT_GLASS(sim, read_pbm(folder + "/" + size + ".pbm").rotated(recording.flipped ? 180 : 0));
    EXPECT_EQ(sim.violation_kinds(), recording.kinds) << sim.violation_text();
    EXPECT_FALSE(sim.undefined_visible());
    // These two are switched on before they are drawn on.
    EXPECT_EQ(sim.undefined_was_visible(),
              recording.panel == "sh1107-80x128" || recording.panel == "ssd1306-102x64");
}

INSTANTIATE_TEST_SUITE_P(Sim, U8g2, testing::ValuesIn(recordings()));

// The frame in these 32 writes, if they are a page, a column in two halves and data, eight times.
// A page may have 130 bytes, of which two run on into the next.
std::optional<Picture> whole_frame(std::span<const TraceMessage> writes) {
    Picture frame(128, 64);
    for (int page = 0; page < 8; page++) {
        const auto four = writes.subspan(4 * page, 4);
        const std::vector<uint8_t>& data = four[3].bytes;
        if (four[0].bytes != std::vector<uint8_t>{0, uint8_t(0xb0 + page)} ||
            four[1].bytes != from_hex("0000") || four[2].bytes != from_hex("0010") ||
            data[0] != 0x40)
            return {};
        for (int x = 0; x + 1 < std::ssize(data); x++)
            for (int bit = 0; bit < 8; bit++)
                frame.set(x % 128, (page + x / 128) % 8 * 8 + bit, data[x + 1] >> bit & 1);
    }
    return frame;
}

// A logic analyser's record of a real SSD1306. Its program sends "20 10" for horizontal mode, and
// then addresses each page as in page mode. The record of I2C lacks a command here and there.
TEST(SimCaptures, ARealSsd1306ShowsEachWholeFrame) {
    const char* chosen = std::getenv("PMOLED_CAPTURES");
    const std::string folder = chosen ? chosen : DEFAULT_TRACES "/../captures";
    if (!chosen && !std::filesystem::exists(folder))
        GTEST_SKIP() << "no captures in " << folder << "; PMOLED_CAPTURES names others";

    for (const bool spi : {false, true}) {
        const auto writes = read_trace(folder + (spi ? "/ssd1306-spi.txt" : "/ssd1306-i2c.txt"));
        Bench sim("ssd1306-128x64");
        int frames = 0;
        for (size_t at = 0; at < writes.size(); at++) {
            const Bytes bytes = writes[at].bytes;
            if (spi)
                sim.spi4_write(bytes[0] == 0x40, bytes.subspan(1));
            else
                sim.i2c_write(writes[at].address, bytes);
            if (const auto frame = at < 31 ? std::nullopt : whole_frame({&writes[at - 31], 32})) {
                ASSERT_EQ(describe_difference(sim.glass(), frame->rotated(spi ? 180 : 0)), "");
                frames += frame->lit_count() > 0;
            }
        }
        EXPECT_GT(frames, 50);
        EXPECT_EQ(sim.registers().mode, AddressMode::Horizontal);
        Kinds kinds{WrongAddressFamily, RamNotCleared};
        if (!spi)
            kinds.insert(Unspecified);
        EXPECT_EQ(sim.violation_kinds(), kinds) << sim.violation_text();
    }
}

// Runs luma.oled on a random picture. Its quarter turns are clockwise.
void check_luma(const std::string& device, const Module& module, int turns, const Kinds& kinds) {
    SCOPED_TRACE(module.name);
    const std::string path = testing::TempDir() + "luma-" + std::to_string(getpid()) + ".pbm";
    const Picture upright = Picture::random(module.width, module.height, 3);
    write_pbm(path, upright.rotated(90 * turns));
    const auto luma =
        vm::run({"/usr/bin/python3", LUMA_TRACE, device, std::to_string(turns), path});
    std::filesystem::remove(path);
    ASSERT_EQ(luma.status, 0) << "this needs Debian's python3-luma.oled\n" << luma.err;

    Bench sim(module);
    replay(sim, parse_trace(luma.out));
    EXPECT_GLASS(sim, upright);
    EXPECT_EQ(sim.violation_kinds(), kinds) << sim.violation_text();
    EXPECT_FALSE(sim.undefined_was_visible());
}

TEST(SimLuma, Ssd1306) {
    check_luma("ssd1306", find_module("ssd1306-128x64"), 0, {});
    check_luma("ssd1306", find_module("ssd1306-128x32"), 1, {RamNotCleared});
    check_luma("ssd1306", find_module("ssd1306-64x48"), 2, {RamNotCleared});
    check_luma("ssd1306", find_module("ssd1306-64x32"), 3, {RamNotCleared});
    // luma centres 96x16 glass, unlike u8g2 and the Topwin sheet.
    Module centred = find_module("ssd1306-96x16");
    centred.seg_offset = 16;
    check_luma("ssd1306", centred, 0, {RamNotCleared});
}

// It is sent the SSD1306's 8D 14, whose argument then sets a column, and DB 40.
TEST(SimLuma, Ssd1309) {
    check_luma("ssd1309", find_module("ssd1309-128x64"), 0, {ForeignOpcode, BadArgument});
}

// It is sent 20 and 8D.
TEST(SimLuma, Sh1106) {
    check_luma("sh1106", find_module("sh1106-128x64"), 0, {ForeignOpcode, RamNotCleared});
    // Mux 33 and D3 0F put the first 32 rows on COM 47 to 16.
    Module narrow = find_module("sh1106-128x64");
    narrow.height = 32;
    narrow.com_offset = 16;
    check_luma("sh1106", narrow, 0, {ForeignOpcode, RamNotCleared});
}

} // namespace
} // namespace pmoled::sim
