// SPDX-License-Identifier: GPL-2.0-only
// The follower: the process that keeps a window of a terminal on a panel. A panel has at most one.
#pragma once

#include "oledctl/console/font.hpp"
#include "oledctl/saved/saved.hpp"

namespace pmoled {

bool has_follower(const PanelDevice& panel);

/// The rest need root. This returns once the follower has ended; without one it does nothing.
void stop_follower(const PanelDevice& panel);

/// Starts one in the background, and returns once it runs.
void start_follower(const PanelDevice& panel, const ConsoleChoice& choice);

/// Is the follower, until it is stopped or the panel goes. Terminal 0 stands for the one on show.
[[noreturn]] void be_follower(const PanelDevice& panel, ConsoleFont font, int terminal);

} // namespace pmoled
