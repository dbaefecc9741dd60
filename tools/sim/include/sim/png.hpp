// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "sim/picture.hpp"

namespace pmoled::sim {

// White on black, each pixel a square of scale x scale. Link pmoled_sim_png.
// Throws std::runtime_error with the cause.
void write_png(const std::string& path, const Picture& picture, int scale = 1);

} // namespace pmoled::sim
