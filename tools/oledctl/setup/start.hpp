// SPDX-License-Identifier: GPL-2.0-only
// Loads and unloads panels on the running system, with Raspberry Pi's dtoverlay command.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// Unloads the panel at this place if the dtoverlay command loaded it, and returns whether it
/// did. What the firmware loaded stays until the next boot, and so does a panel whose unloading
/// would disturb a later overlay or a loan.
bool stop_panel(const PanelEntry& entry);

/// Loads one of `config`'s panels, and what its bus needs, without a reboot. Returns its card
/// node once the driver has it. Otherwise `why_not` says what stood in the way.
std::optional<std::string> start_panel(const BootConfig& config, const PanelEntry& entry,
                                       std::string& why_not);

} // namespace pmoled
