// SPDX-License-Identifier: GPL-2.0-only
// What setup does to a panel's saved settings, which are filed under the panel's name.
#pragma once

#include "oledctl/setup/options.hpp"

namespace pmoled {

/// Throws Error if the panel's choice of console could not be saved.
void check_settings_file(const PanelEntry& panel, const PanelUse& use, const std::string& root);

/// Gives the panel the settings of those that it has taken the place of, which may have had other
/// names, and then saves its choice of console, if it has one.
void arrange_saved_settings(const PanelEntry& panel, const std::vector<PanelEntry>& replaced,
                            const PanelUse& use, const std::string& root);

} // namespace pmoled
