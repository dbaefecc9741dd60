// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/probe/port.hpp"
#include "oledctl/system/driver_panel.hpp"

#include <memory>

namespace pmoled::tune {

/// The way to a panel that the driver has lent, on the bus and the pins that the driver used.
/// `info` is what the driver said before the loan: it has the clock and the longest message.
std::unique_ptr<Port> open_lent_port(const PanelDevice& device, const drm_pmoled_info& info);

} // namespace pmoled::tune
