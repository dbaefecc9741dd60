// SPDX-License-Identifier: GPL-2.0-only
// The panels, as glass wired to a chip.
#include "datasheet.hpp"

#include <stdexcept>

namespace pmoled::sim {
namespace {

using enum Bus;
using enum ComLayout;
using enum Controller;

constexpr uint32_t hz_of_cycle_ns(uint32_t ns) {
    return 1'000'000'000 / ns;
}

// A row with no compatible is "pmoled,NAME", and one with no SPI limit has its chip's.
std::vector<Module> with_defaults(std::vector<Module> rows) {
    for (Module& row : rows) {
        if (row.compatible.empty())
            row.compatible = "pmoled," + row.name;
        if (row.max_spi_hz == 0)
            row.max_spi_hz = datasheet(row.controller).max_spi_hz;
    }
    return rows;
}

} // namespace

const std::vector<Module>& modules() {
    // clang-format off
    static const std::vector<Module> all = with_defaults({
        {.name = "tw-ol069s1", .compatible = "topwin,tw-ol069s1",
         .controller = SSD1306, .width = 96, .height = 16, .com_layout = Sequential,
         .width_mm = 17.26, .height_mm = 3.18, .sheet_buses = {I2c}},
        {.name = "sh1108-128x160",
         .controller = SH1108, .width = 128, .height = 160, .com_offset = 16,
         .width_mm = 28.908, .height_mm = 39.34, .sheet_buses = {I2c, Spi4, Spi3}},
        {.name = "jlx12864oled-24202w", .compatible = "jlx,jlx12864oled-24202w",
         .controller = SSD1309, .width = 128, .height = 64, .max_spi_hz = hz_of_cycle_ns(100),
         .width_mm = 55.01, .height_mm = 27.49, .sheet_buses = {I2c, Spi4}},
        {.name = "asi-o-04274", .compatible = "allshore,asi-o-04274",
         .controller = SSD1315, .width = 72, .height = 40, .seg_offset = 28,
         .needs_internal_iref = true, .max_spi_hz = hz_of_cycle_ns(300),
         .width_mm = 9.196, .height_mm = 5.18, .sheet_buses = {I2c, Spi4}},
        {.name = "oel9m0083", .compatible = "truly,oel9m0083",
         .controller = SH1106, .width = 128, .height = 64, .seg_offset = 2,
         .max_spi_hz = hz_of_cycle_ns(500),
         .width_mm = 21.74, .height_mm = 11.175, .sheet_buses = {I2c, Spi4, Spi3}},

        {.name = "ssd1305-128x32", .controller = SSD1305, .width = 128, .height = 32,
         .seg_offset = 4},
        {.name = "ssd1305-128x64", .controller = SSD1305, .width = 128, .height = 64,
         .seg_offset = 4},
        {.name = "ssd1306-128x64", .controller = SSD1306, .width = 128, .height = 64},
        {.name = "ssd1306-128x32", .controller = SSD1306, .width = 128, .height = 32,
         .com_layout = Sequential},
        {.name = "ssd1306-96x16", .controller = SSD1306, .width = 96, .height = 16,
         .com_layout = Sequential},
        {.name = "ssd1306-72x40", .controller = SSD1306, .width = 72, .height = 40,
         .seg_offset = 28, .needs_internal_iref = true},
        {.name = "ssd1306-64x48", .controller = SSD1306, .width = 64, .height = 48,
         .seg_offset = 32},
        {.name = "ssd1306-64x32", .controller = SSD1306, .width = 64, .height = 32,
         .seg_offset = 32},
        {.name = "ssd1309-128x64", .controller = SSD1309, .width = 128, .height = 64},
        {.name = "ssd1315-128x64", .controller = SSD1315, .width = 128, .height = 64},
        {.name = "sh1106-128x64", .controller = SH1106, .width = 128, .height = 64,
         .seg_offset = 2},
        {.name = "sh1107-64x128", .controller = SH1107, .width = 64, .height = 128,
         .com_offset = 32},
        {.name = "sh1107-128x128", .controller = SH1107, .width = 128, .height = 128},
        {.name = "sh1108-160x160", .controller = SH1108, .width = 160, .height = 160},

        {.name = "ssd1306-102x64", .controller = SSD1306, .width = 102, .height = 64,
         .seg_offset = 13, .mirror_x = true, .mirror_y = true, .needs_internal_iref = true},
        {.name = "ssd1306-96x40", .controller = SSD1306, .width = 96, .height = 40,
         .com_layout = Sequential},
        {.name = "ssd1306-48x64", .controller = SSD1306, .width = 48, .height = 64,
         .seg_offset = 40},
        {.name = "ssd1312-128x64", .controller = SSD1312, .width = 128, .height = 64,
         .mirror_x = true},
        {.name = "ssd1316-128x32", .controller = SSD1316, .width = 128, .height = 32,
         .mirror_y = true},
        {.name = "ssd1316-96x32", .controller = SSD1316, .width = 96, .height = 32,
         .mirror_y = true},
        {.name = "sh1106-72x40", .controller = SH1106, .width = 72, .height = 40,
         .seg_offset = 30, .com_offset = 12},
        {.name = "sh1106-64x32", .controller = SH1106, .width = 64, .height = 32,
         .seg_offset = 32},
        {.name = "sh1107-80x128", .controller = SH1107, .width = 80, .height = 128,
         .com_offset = 24},
        {.name = "sh1107-96x96", .controller = SH1107, .width = 96, .height = 96,
         .com_offset = 32, .mirror_x = true, .mirror_y = true},
        {.name = "ch1115-128x64", .controller = CH1115, .width = 128, .height = 64},
        {.name = "ch1116-128x64", .controller = CH1116, .width = 128, .height = 64,
         .seg_offset = 2},
    });
    // clang-format on
    return all;
}

const Module& find_module(std::string_view name) {
    std::string names;
    for (const Module& module : modules()) {
        if (module.name == name || module.compatible == name)
            return module;
        names += " " + module.name;
    }
    throw std::invalid_argument("unknown panel '" + std::string(name) + "'; choose from:" + names);
}

} // namespace pmoled::sim
