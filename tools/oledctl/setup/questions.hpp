// SPDX-License-Identifier: GPL-2.0-only
// What "oledctl setup" asks in a terminal. All of it comes before the first change, and before any
// lock is taken. Each function throws Error if the user quits.
#pragma once

#include "oledctl/lend/bus_users.hpp"
#include "oledctl/setup/options.hpp"

namespace pmoled {

/// Whether the panel is to keep these parameters from its last setup.
bool ask_to_keep_parameters(const std::vector<Parameter>& parameters);

PanelUse ask_panel_use();

/// Whether this user of the bus, which is a service, is to get its drop-in.
bool ask_to_keep_service(const BusUser& user);

} // namespace pmoled
