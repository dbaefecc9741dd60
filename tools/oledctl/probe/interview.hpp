// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/ask.hpp"
#include "oledctl/probe/port.hpp"
#include "oledctl/probe/search.hpp"

namespace pmoled {

/// Shows test cards and asks what is seen, until one is right. Empty if the person quits; throws
/// Error if nothing is left to try. The panel is dark afterwards.
std::optional<Choice> find_panel(Port& port, Dialogue& dialogue, Clues clues);

} // namespace pmoled
