// SPDX-License-Identifier: GPL-2.0-only
// How a chip drives its glass: the rows of the driver's table of properties that "oledctl info"
// shows and "oledctl tune" changes.
#pragma once

#include "common/panel_device.hpp"

extern "C" {
#include "core/tables/config.h"
}

namespace pmoled::drive {

/// What the driver made of the panel's node. Empty for a panel that this program does not know.
std::optional<pmoled_config> running_config(const PanelDevice& device);
/// The settings of the same panel with no parameters.
pmoled_config default_config(const pmoled_config& config);
/// Judges the settings together, as the driver does, and returns whether they are legal. The
/// switch "iref" is left as the "iref_mode" that it stands for.
bool finish(pmoled_config& config);

/// The rows that are about drive, offsets and mirroring, but for those that this chip lacks,
/// and those of a pump that the panel does not run on.
std::vector<const pmoled_property*> properties_of(const pmoled_config& config);

uint32_t value_of(const pmoled_config& config, const pmoled_property& property);
/// As an overlay takes it: "0x80", "2", "alternate" or "on".
std::string value_text(const pmoled_config& config, const pmoled_property& property);
/// Such as "clock=0x80".
std::string parameter_text(const pmoled_config& config, const pmoled_property& property);
/// That text for each of those rows in which `config` differs from `other`, with spaces between.
std::string differences(const pmoled_config& config, const pmoled_config& other);

/// What a setting of the pump gives, such as "7.5 V"; empty where no datasheet says.
std::string volts_text(const pmoled_config& config, const pmoled_property& property);

/// The settings with the nearest legal value that lies a multiple of `step` away, if there is one.
/// For the pump, only a value whose volts are known counts.
std::optional<pmoled_config> stepped(const pmoled_config& config, const pmoled_property& property,
                                     int step);

/// How often the chip scans the glass, by its datasheet. A real oscillator may be 20% off.
int frame_rate_hz(const pmoled_panel& panel);

} // namespace pmoled::drive
