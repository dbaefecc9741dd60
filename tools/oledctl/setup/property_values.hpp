// SPDX-License-Identifier: GPL-2.0-only
// The values of the driver's properties, as the overlays' parameters have them.
#pragma once

#include "oledctl/setup/panel_entry.hpp"

namespace pmoled {

/// The parameter that gives a property the value that it has in `config`.
Parameter parameter_of(const pmoled_config& config, const pmoled_property& property);

/// The parameters that make this panel of the row that it was copied from.
std::vector<Parameter> differences_from_row(const pmoled_panel& panel);

/// The values that the chip takes for one property while the others stay as they are, such as
/// "the SSD1315 takes pump=0x10, 0x11, 0x14, ...".
std::string legal_values(const pmoled_config& config, const pmoled_property& property);

} // namespace pmoled
