// SPDX-License-Identifier: GPL-2.0-only
#include "samples.hpp"

#include "oledctl/drawing/export.hpp"
#include "oledctl/system/replace_file.hpp"

#include <gtest/gtest.h>
#include <png.h>

#include <algorithm>
#include <map>

namespace pmoled::status {
namespace {

const std::vector<Size> upright_sizes{{128, 64}, {128, 32},  {96, 16},   {64, 32},   {72, 40},
                                      {64, 48},  {128, 128}, {128, 160}, {160, 160}, {64, 128}};

/// Every panel, upright and turned.
std::vector<Size> all_sizes() {
    std::vector<Size> sizes = upright_sizes;
    sizes.insert(sizes.end(), {{102, 64}, {96, 40}, {96, 32}, {80, 128}, {96, 96}});
    for (const Size size : std::vector(sizes))
        if (const Size turned{size.height, size.width}; !std::ranges::count(sizes, turned))
            sizes.push_back(turned);
    return sizes;
}

/// Each tile is drawn alone, to see that it shows, stays in the area and touches no other. None
/// may cross a border between colours, shifted or not.
void expect_tidy(const std::vector<Tile>& tiles, Size panel, int rotation = 0) {
    SCOPED_TRACE(std::to_string(panel.width) + "x" + std::to_string(panel.height));
    constexpr int margin = 8;
    const int border = panel != Size{128, 64} ? 0 : rotation ? 48 : 16;
    const Layout layout(tiles, glass_of(panel, rotation));
    const Size area = layout.area();
    std::map<int, Bitmap> pages;
    for (size_t i = 0; i < tiles.size(); i++) {
        Bitmap alone({area.width + 2 * margin, area.height + 2 * margin}), inside(area);
        Cell cell = layout.cells()[i];
        cell.x += margin;
        cell.y += margin;
        draw_tile(alone, tiles[i], cell);
        inside.stamp(alone, -margin, -margin);
        const int lit = lit_count(alone);
        EXPECT_GT(lit, 0) << "tile " << i;
        Bitmap& page = pages.try_emplace(cell.page, area).first->second;
        const int before = lit_count(page);
        page.stamp(inside, 0, 0);
        EXPECT_EQ(lit_count(page), before + lit) << "tile " << i << '\n' << to_half_blocks(page);
        if (border) {
            Bitmap above({area.width, border - 1}), below({area.width, area.height - border});
            above.stamp(inside, 0, 0);
            below.stamp(inside, 0, -border);
            EXPECT_EQ(std::max(lit_count(above), lit_count(below)), lit) << to_half_blocks(page);
        }
    }
}

TEST(StatusLayout, NothingIsCutOffOrOverlapsOnAnyPanel) {
    Facts busy = sample_facts();
    busy.readings.low_voltage = true;
    busy.readings.cpu_percent = 100;
    busy.readings.millicelsius = 101000;
    busy.readings.upload = 888'000'000;
    busy.readings.uptime_seconds = 9 * 86400 + 23 * 3600;
    busy.addresses = {{"eth0", Address::Link::Wired, "192.168.200.200"}};
    Facts wordy = sample_facts();
    wordy.readings.host = "a-very-long-name-for-a-small-machine";
    wordy.addresses[0].text = "2001:db8:85a3:8d3:1319:8a2e:370:7348";
    wordy.command_outputs = {"100%", std::string(300, 'W'), "Привет\ngjpqy", "5%"};
    Facts foreign = sample_facts();
    foreign.readings.host = "居間";
    foreign.readings.disks.push_back({.trouble = "not mounted"});
    foreign.command_outputs = {"夜に駆ける\nÉté (ไทย) {x}", "봄날 - 방탄소년단, 그리고 다른 노래"};

    for (const Size panel : all_sizes()) {
        expect_tidy(make_tiles(default_items(panel), sample_facts()), panel);
        expect_tidy(make_tiles(default_items(panel), busy), panel);
        expect_tidy(make_tiles(parse_items({"disk,clock,temperature"}), sample_facts()), panel);
        expect_tidy(make_tiles(parse_items({"host,address,Battery=a", "Log=b", "=c",
                                            "The charge of the second battery=d"}),
                               wordy),
                    panel);
        expect_tidy(make_tiles(parse_items({"host,clock,address:wlan0,写真=disk:/a,disk:/usb,=a",
                                            "노래=b"}),
                               foreign),
                    panel);
    }
}

TEST(StatusLayout, NoTextCrossesFromYellowToBlue) {
    const std::vector<std::string> words{"host", "address", "cpu", "clock", "uptime", "=a"};
    Facts facts = sample_facts();
    facts.command_outputs = {"one\ntwo (gjy)"};
    for (const int rotation : {0, 180}) {
        for (unsigned chosen = 1; chosen < 1U << words.size(); chosen++) {
            std::vector<std::string> lists;
            for (size_t i = 0; i < words.size(); i++)
                if (chosen >> i & 1)
                    lists.push_back(words[i]);
            expect_tidy(make_tiles(parse_items(lists), facts), {128, 64}, rotation);
        }
        const std::vector<Tile> usual = make_tiles(default_items({128, 64}), facts);
        expect_tidy(usual, {128, 64}, rotation);
        EXPECT_EQ(Layout(usual, glass_of({128, 64}, rotation)).page_count(), 1) << rotation;
    }
}

TEST(StatusLayout, TallScriptsShowWhole) {
    Font font("6x10");
    for (const char* bytes : {"夜駆", "봄날", "龍", "🎵"}) {
        const int ink = lit_count(font.page(bytes, {64, 64}).frame());
        Facts facts{};
        facts.command_outputs = {bytes};
        for (const Size panel : all_sizes()) {
            const std::vector<Bitmap> pages =
                pages_of(make_tiles(parse_items({"=a"}), facts), panel);
            EXPECT_EQ(lit_count(pages.at(0)), ink) << to_half_blocks(pages[0]);
        }
    }
}

TEST(StatusLayout, AFigureKeepsItsLabel) {
    Facts facts = sample_facts();
    facts.command_outputs = {"5%"};
    for (const char* list : {"Photographs=disk:/a", "写真=disk:/a", "address:wlan0",
                             "The charge of the second battery=a"}) {
        const std::vector<Tile> tiles = make_tiles(parse_items({list}), facts);
        for (const Size panel : all_sizes())
            EXPECT_TRUE(Layout(tiles, glass_of(panel)).cells().at(0).shape.label)
                << list << ' ' << panel.width << 'x' << panel.height;
    }
}

TEST(StatusLayout, RedrawingLeavesNothingBehind) {
    Facts later = sample_facts();
    later.readings.cpu_percent = 7;
    later.readings.cpu_history = {50, 1};
    later.readings.download = 34'000;
    later.readings.millicelsius = 51000;
    later.readings.uptime_seconds = 60;
    later.time_of_day = 60;
    for (const Size panel : all_sizes()) {
        std::vector<Item> items = default_items(panel);
        items.push_back({Item::Kind::Clock});
        const auto before = make_tiles(items, sample_facts()), after = make_tiles(items, later);
        const Layout layout(before, glass_of(panel));
        ASSERT_TRUE(layout.suits(after));
        std::vector<Bitmap> pages = pages_of(before, panel);
        for (int page = 0; page < layout.page_count(); page++)
            layout.redraw(pages[page], 0, 0, before, after, page);
        EXPECT_TRUE(pages == pages_of(after, panel)) << panel.width << 'x' << panel.height;
    }
}

/// Leaves the present picture in the working directory, to be copied into the manual.
void expect_in_manual(const std::string& name, const Bitmap& picture) {
    replace_file(name, to_png(picture));
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    ASSERT_TRUE(png_image_begin_read_from_file(&image, (MANUAL_IMAGES "/" + name).c_str()));
    image.format = PNG_FORMAT_GRAY;
    std::vector<uint8_t> greys(PNG_IMAGE_SIZE(image));
    ASSERT_TRUE(png_image_finish_read(&image, nullptr, greys.data(), 0, nullptr));
    Bitmap stored({static_cast<int>(image.width), static_cast<int>(image.height)});
    for (size_t i = 0; i < greys.size(); i++)
        stored.set(i % image.width, i / image.width, greys[i] != 0);
    EXPECT_TRUE(stored == picture) << "if the change is meant, copy " << real_path(name);
}

TEST(StatusLayout, LooksAsInTheManual) {
    std::vector<std::vector<Bitmap>> panels;
    for (const Size panel : upright_sizes)
        panels.push_back(pages_of(make_tiles(default_items(panel), sample_facts()), panel));
    expect_in_manual("status-sizes.png", contact_sheet(panels, 440).enlarged(2));
    ASSERT_EQ(panels[0].size(), 1U);
    Bitmap framed({134, 71});
    framed.stamp(panels[0][0], 4, 4);
    expect_in_manual("status.png", framed.enlarged(4));
}

} // namespace
} // namespace pmoled::status
