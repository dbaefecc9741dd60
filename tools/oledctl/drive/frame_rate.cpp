// SPDX-License-Identifier: GPL-2.0-only
// The formula and its numbers are in Documentation/controllers.md, section 5.
#include "oledctl/drive/drive.hpp"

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

} // namespace

int frame_rate_hz(const pmoled_panel& panel) {
    return static_cast<int>(std::lround(1000 * oscillator_khz(*panel.controller, panel.clock >> 4) /
                                        pmoled_panel_frame_clocks(&panel)));
}

} // namespace pmoled::drive
