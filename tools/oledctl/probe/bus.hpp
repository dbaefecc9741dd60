// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/probe/port.hpp"

#include <memory>

namespace pmoled {

/// Looks at 0x3c and 0x3d only, or at the one given. Without one, a person at a terminal is
/// asked before anything is written. Null if they refuse or quit.
std::unique_ptr<WiredPort> open_i2c(uint32_t bus, std::optional<uint8_t> address,
                                    const std::optional<GpioName>& reset, Dialogue& dialogue);

/// For a panel that is known to be at this place.
std::unique_ptr<WiredPort> open_i2c_at(I2cPlace place, const std::optional<GpioName>& reset);

/// Without `dc` the bus is 3-wire; without `hz` it runs slowly enough for any panel.
std::unique_ptr<WiredPort> open_spi(uint32_t bus, uint32_t chip_select, std::optional<uint32_t> hz,
                                    const std::optional<GpioName>& dc,
                                    const std::optional<GpioName>& reset);

} // namespace pmoled
