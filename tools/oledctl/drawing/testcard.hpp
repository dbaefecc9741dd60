// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/system/driver_panel.hpp"

#include <string_view>

namespace pmoled {

// A border on the outermost pixels, the name, a grey ramp and, where there is room, a circle and
// gratings of one pixel. The text shows a mirrored or turned picture at a glance.
Bitmap draw_testcard(Size size, std::string_view name);

// The card for this panel. A size at the end of its name gives way to the one that it has.
Bitmap draw_testcard(const DriverPanel& panel);

} // namespace pmoled
