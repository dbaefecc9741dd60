// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// Draws the test card on the panel that has this card node. Throws Error.
using ShowTestCard = void (*)(const std::string& card);

/// Starts one of `config`'s panels without a reboot, with the test card, and says how that went.
/// Returns whether it is in use now. Throws TestFailedError if it has started but does not answer.
bool light_now(const BootConfig& config, const PanelEntry& entry, ShowTestCard show_test_card);

} // namespace pmoled
