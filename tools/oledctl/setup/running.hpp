// SPDX-License-Identifier: GPL-2.0-only
// Compares a panel's line in config.txt with what the running system has.
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

bool is_at_place_of(const PanelDevice& panel, const PanelEntry& entry);

/// The panel that is running at this entry's place, if any. A system under a root has none.
std::optional<PanelDevice> running_panel(const PanelEntry& entry, const std::string& root);

/// The line that makes the panel's bus, if that bus is running with other pins or another chip, or
/// without the panel's chip select; else null.
const ConfigLine* changed_bus_line(const BootConfig& config, const PanelEntry& entry);

/// The parameters whose value in this entry, which has passed check(), is not the panel's.
std::vector<std::string> changed_parameters(const BootConfig& config, const PanelEntry& entry,
                                            const PanelDevice& panel);

} // namespace pmoled
