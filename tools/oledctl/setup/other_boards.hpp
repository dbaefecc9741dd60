// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/setup/options.hpp"

namespace pmoled {

/// Sets a panel up on a board with no config.txt, as far as that goes: the user has to compile the
/// overlay, and give it to the boot loader.
void write_overlay_source(const SetupOptions& options, const Request& request, const PanelUse& use);

} // namespace pmoled
