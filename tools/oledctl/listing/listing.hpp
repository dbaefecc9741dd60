// SPDX-License-Identifier: GPL-2.0-only
// "oledctl setup --init": from a maker's start-up code to the overlay's parameters.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

#include <cstdio>

namespace pmoled {

/// Adds the parameters with which the driver does what the listing does, and tells `report` what
/// each command means. Those that the entry has already are kept. If the listing has several
/// variants, `variant` is the number of one, from 1; without it, a person at a terminal is asked.
/// Throws a usage error if any command cannot be accounted for.
void apply_listing(PanelEntry& entry, const std::string& path,
                   const std::optional<std::string>& variant, std::FILE* report);

} // namespace pmoled
