// SPDX-License-Identifier: MIT
// Finding the largest size at which a text fits.
#pragma once

#include "libpmoled-draw/text/layout.hpp"

namespace pmoled {

// The tallest strike, up to `max_height`, in which all of the text shows with its words whole; or
// else the smallest.
Strike& largest_strike(std::string_view text, FontSet& fonts, TextRoom room, int max_height);

} // namespace pmoled
