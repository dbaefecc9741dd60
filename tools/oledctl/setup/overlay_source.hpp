// SPDX-License-Identifier: GPL-2.0-only
// For a board that has a device tree but is no Raspberry Pi.
#pragma once

#include "oledctl/setup/device_tree.hpp"
#include "oledctl/setup/request.hpp"

namespace pmoled {

/// The node of the request's bus. Throws a usage error, which lists the buses, if there is none.
std::string bus_node_for(const Request& request, const DeviceTree& tree);

/// The source of an overlay for the running board's device tree, which dtc compiles as it is.
/// Throws a usage error for a wrong setting, and for a bus or a GPIO that the board lacks.
std::string overlay_source(Request request, const DeviceTree& tree);

} // namespace pmoled
