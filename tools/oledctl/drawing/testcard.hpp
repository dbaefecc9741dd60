// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "libpmoled-draw/image/bitmap.hpp"

#include <string_view>

namespace pmoled {

// A border on the outermost pixels, the name, a grey ramp and, where there is room, a circle and
// gratings of one pixel. The text shows a mirrored or turned picture at a glance.
Bitmap draw_testcard(Size size, std::string_view name);

// A panel's name for its card. A size at its end gives way to that of the upright screen.
std::string testcard_name(const std::string& model, Size upright);

} // namespace pmoled
