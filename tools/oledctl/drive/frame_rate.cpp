// SPDX-License-Identifier: GPL-2.0-only
// The formula and its numbers are in Documentation/controllers.md, section 5.
#include "oledctl/drive/drive.hpp"

#include <algorithm>
#include <cmath>

namespace pmoled::drive {
namespace {

/// Only the SSD1306's datasheet has this curve, so the other Solomon chips are taken to follow it.
double ssd1306_khz(unsigned int setting) {
    return setting <= 8 ? std::lerp(270.0, 370.0, setting / 8.0)
                        : std::lerp(370.0, 540.0, (setting - 8) / 7.0);
}

double oscillator_khz(const pmoled_controller& chip, unsigned int setting) {
    if (const pmoled_hw_scroll_type* known = chip.hw_scroll)
        return known->osc_khz * ssd1306_khz(setting) / ssd1306_khz(known->osc_setting >> 4);
    const double five_percent_steps = 0.75 + 0.05 * setting;
    switch (&chip - pmoled_controllers) {
    case PMOLED_SSD1312:
        return ssd1306_khz(setting);
    case PMOLED_SH1107:
        return 720 * five_percent_steps;
    case PMOLED_SH1108:
        return 900 * five_percent_steps;
    default:
        return 360 * five_percent_steps;
    }
}

unsigned int scanned_lines(const pmoled_panel& panel) {
    if (!(panel.controller->flags & PMOLED_FIXED_SIZES))
        return pmoled_panel_mux(&panel);
    // The SH1108 leaves out up to three blocks of 16 lines on each side.
    const unsigned int all = panel.controller->columns;
    const unsigned int margin =
        std::min(panel.column_offset, all - panel.column_offset - panel.width);
    return all - 32 * std::min(margin / 16, 3U);
}

} // namespace

int frame_rate_hz(const pmoled_panel& panel) {
    const pmoled_controller& chip = *panel.controller;
    const unsigned int divider = (panel.clock & 0x0f) + 1;
    const unsigned int line_clocks = (chip.hw_scroll ? chip.hw_scroll->line_clocks : 50) +
                                     (panel.precharge >> 4) + (panel.precharge & 0x0f);
    return static_cast<int>(std::lround(1000 * oscillator_khz(chip, panel.clock >> 4) /
                                        (divider * line_clocks * scanned_lines(panel))));
}

} // namespace pmoled::drive
