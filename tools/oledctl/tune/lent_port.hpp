// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/probe/port.hpp"

#include <memory>

namespace pmoled::tune {

/// The way to a panel that the driver has lent, on the bus and the pins that the driver used.
/// `spi_hz` is the clock that it used, if that was on SPI.
std::unique_ptr<Port> open_lent_port(const PanelDevice& device, uint32_t spi_hz);

} // namespace pmoled::tune
