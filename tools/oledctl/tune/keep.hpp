// SPDX-License-Identifier: GPL-2.0-only
// Makes the result of tuning last.
#pragma once

#include "oledctl/drive/drive.hpp"

namespace pmoled::tune {

/// Whether the panel has a line in a Raspberry Pi's config.txt.
bool can_keep(const PanelDevice& device);

/// Puts the tuned settings in that line, leaves its other parameters alone, and starts the panel
/// with them if that takes no reboot.
void keep(const PanelDevice& device, const pmoled_config& tuned);

} // namespace pmoled::tune
