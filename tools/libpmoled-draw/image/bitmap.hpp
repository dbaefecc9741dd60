// SPDX-License-Identifier: MIT
// What oledctl does with a Bitmap besides drawing on it.
#pragma once

#include "pmoled/pmoled.hpp"

namespace pmoled {

Bitmap enlarged(const Bitmap& bitmap, int factor);
// For a UTF-8 terminal: a line for every two rows, a block where a pixel is lit.
std::string to_half_blocks(const Bitmap& bitmap);
// The bytes of a PNG file, white for lit.
std::string to_png(const Bitmap& bitmap);

} // namespace pmoled
