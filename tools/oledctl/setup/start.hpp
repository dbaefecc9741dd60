// SPDX-License-Identifier: GPL-2.0-only
// Changes to the running system: Raspberry Pi's dtoverlay command, and systemd.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// Unloads the panel at this place if the dtoverlay command loaded it, and returns whether it
/// did. What the firmware loaded stays until the next boot.
bool stop_panel(const PanelEntry& entry);

/// Loads one of `config`'s panels, and what its bus needs, without a reboot. Returns its card
/// node once the driver has it. Otherwise `why_not` says what stood in the way.
std::optional<std::string> start_panel(const BootConfig& config, const PanelEntry& entry,
                                       std::string& why_not);

/// Has systemd run "oledctl status" at each boot of the system under `root`. Throws Error.
void enable_status_screen(const std::string& root, bool start_now);

} // namespace pmoled
