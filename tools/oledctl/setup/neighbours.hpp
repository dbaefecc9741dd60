// SPDX-License-Identifier: GPL-2.0-only
// What the other lines of config.txt say about a panel's bus.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// A device that one of Raspberry Pi's common overlays puts on a bus.
struct Neighbour {
    const ConfigOverlay* overlay;
    /// As PanelEntry::bus() names it.
    std::string bus;
    /// Its chip select, or its I2C address if the line gives one.
    std::optional<unsigned long> address;
};

/// Those whose lines are certain to apply.
std::vector<Neighbour> neighbours_in(const BootConfig& config);

/// The I2C bus that an overlay's parameters choose, such as "i2c3".
std::string i2c_bus_chosen_by(const ConfigOverlay& overlay);

/// A parameter of another line that gives the panel's I2C bus another clock than its speed=, or
/// null.
const Parameter* rival_clock(const BootConfig& config, const PanelEntry& entry);

/// Throws a usage error if another device has the panel's place. Returns a warning for each line
/// that its speed= would disturb, and for each that looks like a panel's but is not read as one.
std::vector<std::string> check_neighbours(const BootConfig& config, const PanelEntry& entry);

} // namespace pmoled
