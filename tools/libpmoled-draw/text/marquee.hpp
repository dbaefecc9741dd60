// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/text/layout.hpp"

// Scrolling the lines that are too long for a page. Each comes round again after a gap.
namespace pmoled {

// The pixels after which the longest line is back at its start; 0 if no line scrolls.
int marquee_round(const TextPage& page);

// The page when its long lines have moved so many pixels, towards the side where reading starts.
Bitmap marquee_frame(const TextPage& page, int64_t moved);

} // namespace pmoled
