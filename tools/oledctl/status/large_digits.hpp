// SPDX-License-Identifier: GPL-2.0-only
// The clock's digits. They are made of seven segments, so that they can have any size.
#pragma once

#include "pmoled/pmoled.hpp"

#include <string_view>

namespace pmoled::status {

/// The height at which a clock fills this width.
int clock_height(int width);

/// Draws a time such as "12:34" or "9:05" in the middle of a box, as large as that allows. In a
/// narrow box, the hours are above the minutes.
void draw_clock(Bitmap& target, int x, int y, Size box, std::u32string_view time, bool lit);

} // namespace pmoled::status
