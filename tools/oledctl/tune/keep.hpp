// SPDX-License-Identifier: GPL-2.0-only
// Makes the result of tuning last.
#pragma once

#include "oledctl/tune/tuner.hpp"

namespace pmoled::tune {

/// Whether the panel has a line in a Raspberry Pi's config.txt.
bool can_keep(const PanelDevice& device);

/// Puts the `chosen` ones of the tuned settings in that line, and starts the panel with them if
/// that takes no reboot. The others stay as they are there, which may not be as they are running.
void keep(const PanelDevice& device, const pmoled_config& tuned, const Names& chosen);

} // namespace pmoled::tune
