// SPDX-License-Identifier: GPL-2.0-only
// The driver's core, set up from a listing, against a chip that was sent the listing itself.
#include "listing_root.hpp"
#include "oledctl/setup/panel_entry.hpp"
#include "sim/trace.hpp"
#include "unit/core/wired.hpp"

namespace pmoled::test {
namespace {

pmoled_config config_in(const std::string& root) {
    return PanelEntry::all_in(BootConfig::read(root).value()).at(0).check();
}

// The test's own calls for the bytes that a module's sheet has. "??" is a name with no value.
std::string function_that_sends(const std::string& bytes) {
    std::string code = "void start(void)\n{\n";
    for (const std::string& byte : split(bytes, ' '))
        code += "    put(" + (byte == "??" ? "LEVEL" : "0x" + byte) + ");\n";
    return code + "}\n";
}

class Sheets : public Listing {
protected:
    // All but the address mode, which is the driver's own business.
    void expect_registers(const std::string& module, const std::string& bytes) {
        const pmoled_config config = config_in(dir);
        Wired driven(config.panel, sim::find_module(module));
        driven.start();
        const Picture picture = Picture::random(driven.width(), driven.height(), 1);
        const auto frame = to_frame(picture);
        const pmoled_chip_target target{
            frame.data(), static_cast<u8>(config.panel.contrast), false, {}};
        pmoled_chip_show(&driven.chip, &target);
        if (!config.panel.external_vcc) {
            EXPECT_EQ(describe_difference(driven.simulator.glass(), picture), "");
        }

        sim::Simulator told(sim::find_module(module));
        sim::replay(told, sim::parse_trace("3c 00 " + bytes));
        sim::Registers wanted = told.registers();
        const sim::Registers& got = driven.simulator.registers();
        wanted.mode = got.mode;
        wanted.column_start = got.column_start;
        wanted.column_end = got.column_end;
        wanted.page_start = got.page_start;
        wanted.page_end = got.page_end;
        EXPECT_EQ(got, wanted);
    }

    // The sheet has a function for a supply from outside, and then one for the pump.
    void expect_both(const std::string& module, const Words& words, const std::string& before,
                     const std::string& pump, const std::string& after) {
        const std::string variants[] = {before + " 8D 10 " + after,
                                        before + " 8D " + pump + " " + after};
        for (const int i : {0, 1}) {
            Words chosen = words;
            chosen.push_back("--variant=" + std::to_string(i + 1));
            parameters(function_that_sends(variants[0]) + function_that_sends(variants[1]), chosen);
            SCOPED_TRACE(out);
            expect_registers(module, variants[i]);
        }
    }
};

TEST_F(Sheets, Topwin) {
    for (const Words& words : {Words{"ssd1306-96x16"}, {"ssd1306-128x64", "width=96"}})
        expect_both("tw-ol069s1", words,
                    "AE 00 10 40 B0 81 AF A1 A6 A8 0F C8 D3 00 D5 80 D9 22 DA 02 DB 40", "14",
                    "AF");
}

TEST_F(Sheets, Allshore) {
    for (const Words& words : {Words{"ssd1315-128x64"}, {"ssd1315-128x64", "width=72"}})
        expect_both("asi-o-04274", words, "AE D5 F0 A8 27 D3 00 40", "95",
                    "20 02 A1 C8 DA 12 AD 30 81 AF D9 1F DB 20 A4 A6 0C 11 AF");
}

TEST_F(Sheets, Truly) {
    const std::string rest = " A1 A4 A6 A8 3F AD 8A C8 D3 00 D5 90 D9 1F DA 12 DB 40 AF";
    const std::string code = function_that_sends("AE 33 40 81 ??" + rest);
    EXPECT_THAT(refused(code, {"sh1106-128x64"}), testing::HasSubstr("give contrast="));
    EXPECT_EQ(parameters(code, {"sh1106-128x64", "contrast=0x14"}),
              "contrast=0x14,clock=0x90,ext_vcc");
    EXPECT_THAT(out, testing::HasSubstr("If your board has none, add pump=0x8b."));
    expect_registers("oel9m0083", "AE 33 40 81 14" + rest);
}

TEST_F(Sheets, TheOtherDriveSettingsReachTheChip) {
    const std::pair<const char*, const char*> listings[] = {
        {"sh1106-128x64", "A1 C8 81 10 D5 50 D9 22 DB 35 31 AD 8B AF"},
        {"sh1108-128x160", "A9 02 81 10 D5 60 D9 28 DB 35 DC 00 3A AD 8A AF"},
        {"ssd1305-128x64", "A1 C8 81 10 D5 F0 D9 C2 DB 08 D8 05 AD 8E AF"},
        {"ssd1312-128x64", "A0 C8 81 10 D5 F0 D9 22 DB 20 8D 12 AD 50 AF"},
        {"ssd1315-128x64", "A1 C8 81 10 D5 F0 D9 22 DB 20 8D 94 AD 00 AF"},
    };
    for (const auto& [name, bytes] : listings) {
        parameters(bytes, {name});
        SCOPED_TRACE(out);
        expect_registers(name, bytes);
    }
}

// Each starts from its own panel, and from the largest of its chip, which has another size.
TEST_F(Listing, EachRecordingOfU8g2GivesItsPicture) {
    const char* chosen = std::getenv("PMOLED_TRACES");
    const std::filesystem::path folder = chosen ? chosen : DEFAULT_TRACES;
    if (!chosen && !std::filesystem::exists(folder))
        GTEST_SKIP() << "no recordings of u8g2 in " << folder << "; PMOLED_TRACES names others";

    const std::map<std::string, std::string> largest{
        {"sh1107", "128x128"}, {"sh1108", "160x160"}, {"ssd1316", "128x32"}};
    int recordings = 0;
    for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
        if (file.path().extension() != ".i2c")
            continue;
        recordings++;
        const std::vector<std::string> parts = split(file.path().stem().string(), '-');
        const std::string own = parts[0] + "-" + parts[1];
        const std::string other =
            parts[0] + "-" + (largest.contains(parts[0]) ? largest.at(parts[0]) : "128x64");
        const Picture picture = sim::read_pbm(file.path().parent_path() / (parts[1] + ".pbm"));
        sim::Simulator told(sim::find_module(own));
        sim::replay(told, sim::read_trace(file.path()));

        for (const std::string& start : {own, other}) {
            SCOPED_TRACE(file.path().string() + " from " + start);
            // No parameter moves glass along an SH1107's segments.
            if (own == "sh1107-96x96" && start != own) {
                EXPECT_THAT(refused(read_file(file.path()), {start}), testing::HasSubstr(own));
                continue;
            }
            parameters(read_file(file.path()), {start});
            const pmoled_config config = config_in(dir);
            Wired driven(config.panel, sim::find_module(own));
            ASSERT_EQ(std::pair(driven.width(), driven.height()),
                      std::pair(picture.width(), picture.height()))
                << out;
            driven.start();
            driven.show(
                picture.mirrored(config.mirror_x, config.mirror_y).rotated(config.rotation));
            EXPECT_EQ(describe_difference(driven.simulator.glass(), told.glass()), "") << out;
            for (const auto setting : {&sim::Registers::clock, &sim::Registers::precharge})
                EXPECT_EQ(driven.simulator.registers().*setting, told.registers().*setting);
        }
    }
    EXPECT_GE(recordings, 34);
}

} // namespace
} // namespace pmoled::test
