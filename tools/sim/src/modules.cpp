// SPDX-License-Identifier: GPL-2.0-only
// The panels, as glass wired to a chip.
#include "datasheet.hpp"

#include <stdexcept>

namespace pmoled::sim {
namespace {

Module unbranded(const std::string& name, Controller controller, int width, int height, int seg,
                 int com, ComLayout layout = ComLayout::Alternate) {
    return {.name = name,
            .compatible = "pmoled," + name,
            .controller = controller,
            .width = width,
            .height = height,
            .seg_offset = seg,
            .com_offset = com,
            .com_layout = layout,
            .max_spi_hz = datasheet(controller).max_spi_hz};
}

Module with_sheet(Module module, const std::string& vendor, double width_mm, double height_mm,
                  const std::vector<Bus>& buses, uint32_t spi_cycle_ns = 0) {
    module.compatible = vendor + "," + module.name;
    module.width_mm = width_mm;
    module.height_mm = height_mm;
    module.sheet_buses = buses;
    if (spi_cycle_ns != 0)
        module.max_spi_hz = 1'000'000'000 / spi_cycle_ns;
    return module;
}

Module without_iref_pin(Module module) {
    module.needs_internal_iref = true;
    return module;
}

} // namespace

const std::vector<Module>& modules() {
    using enum Controller;
    using enum Bus;
    constexpr ComLayout sequential = ComLayout::Sequential;
    static const std::vector<Module> all{
        with_sheet(unbranded("tw-ol069s1", SSD1306, 96, 16, 0, 0, sequential), "topwin", 17.26,
                   3.18, {I2c}),
        with_sheet(unbranded("sh1108-128x160", SH1108, 128, 160, 0, 16), "pmoled", 28.908, 39.34,
                   {I2c, Spi4, Spi3}),
        with_sheet(unbranded("jlx12864oled-24202w", SSD1309, 128, 64, 0, 0), "jlx", 55.01, 27.49,
                   {I2c, Spi4}, 100),
        with_sheet(without_iref_pin(unbranded("asi-o-04274", SSD1315, 72, 40, 28, 0)), "allshore",
                   9.196, 5.18, {I2c, Spi4}, 300),
        with_sheet(unbranded("oel9m0083", SH1106, 128, 64, 2, 0), "truly", 21.74, 11.175,
                   {I2c, Spi4, Spi3}, 500),
        unbranded("ssd1305-128x32", SSD1305, 128, 32, 4, 0),
        unbranded("ssd1305-128x64", SSD1305, 128, 64, 4, 0),
        unbranded("ssd1306-128x64", SSD1306, 128, 64, 0, 0),
        unbranded("ssd1306-128x32", SSD1306, 128, 32, 0, 0, sequential),
        unbranded("ssd1306-96x16", SSD1306, 96, 16, 0, 0, sequential),
        without_iref_pin(unbranded("ssd1306-72x40", SSD1306, 72, 40, 28, 0)),
        unbranded("ssd1306-64x48", SSD1306, 64, 48, 32, 0),
        unbranded("ssd1306-64x32", SSD1306, 64, 32, 32, 0),
        unbranded("ssd1309-128x64", SSD1309, 128, 64, 0, 0),
        unbranded("ssd1315-128x64", SSD1315, 128, 64, 0, 0),
        unbranded("sh1106-128x64", SH1106, 128, 64, 2, 0),
        unbranded("sh1107-64x128", SH1107, 64, 128, 0, 32),
        unbranded("sh1107-128x128", SH1107, 128, 128, 0, 0),
        unbranded("sh1108-160x160", SH1108, 160, 160, 0, 0),
    };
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
