// SPDX-License-Identifier: GPL-2.0-only
// A made-up machine, and the manual's pictures of its status screen.
#pragma once

#include "oledctl/status/dashboard.hpp"

namespace pmoled::status {

inline Facts sample_facts() {
    constexpr uint64_t mib = 1 << 20;
    return {.readings = {.host = "raspberrypi",
                         .cpu_percent = 23,
                         .cpu_history = {5,  8,  6,  12, 30, 64, 80, 72, 41, 20, 12, 9,   7,  6,
                                         10, 14, 35, 52, 47, 30, 16, 9,  6,  8,  12, 22,  18, 10,
                                         7,  5,  9,  15, 11, 8,  14, 10, 22, 48, 85, 100, 92, 60,
                                         38, 24, 15, 12, 20, 44, 66, 52, 35, 28, 18, 23},
                         .millicelsius = 48200,
                         .memory = Usage{1540 * mib, 3792 * mib},
                         .download = 1'240'000,
                         .upload = 34'000,
                         .uptime_seconds = (3 * 24 + 4) * 3600,
                         .disks = {{Usage{18600 * mib, 29600 * mib}}}},
            .addresses = {{"wlan0", Address::Link::Wifi, "192.168.1.42"}},
            .time_of_day = 21 * 60 + 47};
}

inline int lit_count(const Bitmap& bitmap) {
    int count = 0;
    for (int y = 0; y < bitmap.height(); y++)
        for (int x = 0; x < bitmap.width(); x++)
            count += bitmap.get(x, y);
    return count;
}

inline std::vector<Bitmap> pages_of(const std::vector<Tile>& tiles, Size panel) {
    const Layout layout(tiles, glass_of(panel));
    std::vector<Bitmap> pages(layout.page_count(), Bitmap(panel));
    for (int page = 0; page < layout.page_count(); page++)
        layout.draw(pages[page], 0, 0, tiles, page);
    return pages;
}

/// Every page of each panel, dark on a lit sheet, with the pages of one panel close together.
inline Bitmap contact_sheet(const std::vector<std::vector<Bitmap>>& panels, int width) {
    constexpr int border = 2, between_pages = 1, between_panels = 6;
    Bitmap dark({width, 2000});
    int x = between_panels, y = between_panels, bottom = y;
    for (const std::vector<Bitmap>& pages : panels) {
        const Size frame{pages[0].width() + 2 * border, pages[0].height() + 2 * border};
        int needed = static_cast<int>(pages.size()) * (frame.width + between_pages);
        for (const Bitmap& page : pages) {
            if (x > between_panels && x + needed + between_panels > width) {
                x = between_panels;
                y = bottom;
            }
            dark.fill(x, y, frame);
            dark.stamp(page, x + border, y + border, false);
            x += frame.width + between_pages;
            bottom = std::max(bottom, y + frame.height + between_panels);
            needed = frame.width;
        }
        x += between_panels;
    }
    Bitmap sheet({width, bottom});
    sheet.stamp(dark, 0, 0);
    sheet.invert();
    return sheet;
}

} // namespace pmoled::status
