// SPDX-License-Identifier: GPL-2.0-only
// A Raspberry Pi's buses and pins: the lines that make a bus, and which pins cannot be shared.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// A line of config.txt that has to come before a panel's.
struct BusLine {
    /// The node that it makes; empty for a dtparam= line, which only switches a bus on.
    std::string bus;
    std::string text;
    /// It has settings that the user gave.
    bool customised = false;
};

/// Every line that the panel's bus needs. `settings` may have sda, scl and mux_chip. Throws a
/// usage error if this model has no such bus.
std::vector<BusLine> bus_lines(const BootConfig& config, const PanelEntry& entry,
                               const PanelEntry& settings = {});

/// The node that one of Raspberry Pi's overlays for buses makes, such as "spi1", "/i2c@3" or
/// "i2c1/mux@70"; empty for any other overlay.
std::string bus_made_by(const ConfigOverlay& overlay);

/// The last line that makes this bus and may apply, or null.
const ConfigOverlay* maker_of(const BootConfig& config, const std::string& bus);

/// The line that makes an I2C bus of these two GPIOs, or null.
const ConfigOverlay* i2c_maker_on_pins(const BootConfig& config, unsigned long sda,
                                       unsigned long scl);

/// What bus= is for the I2C bus of that line: "3" or "gpio".
std::string bus_value_of(const ConfigOverlay& maker);

/// Throws a usage error if the bus of this panel, which is one of `config`'s, is not made before
/// its line, or if its place or one of its pins has another use. Returns warnings of what would
/// still light it.
std::vector<std::string> check_wiring(const BootConfig& config, const PanelEntry& entry);

} // namespace pmoled
