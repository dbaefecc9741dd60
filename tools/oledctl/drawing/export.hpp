// SPDX-License-Identifier: GPL-2.0-only
// A picture for a terminal or a file.
#pragma once

#include "pmoled/pmoled.hpp"

namespace pmoled {

// For a UTF-8 terminal: a line for every two rows, a block where a pixel is lit.
std::string to_half_blocks(const Bitmap& bitmap);
// The bytes of a PNG file, white for lit.
std::string to_png(const Bitmap& bitmap);

} // namespace pmoled
