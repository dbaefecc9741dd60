// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/command.hpp"
#include "pmoled/draw.hpp"

// The options that show and play share.
namespace pmoled {

// "WIDTHxHEIGHT".
Size parse_size(const std::string& text, const std::string& what);

std::vector<Option> with_picture_options(std::vector<Option> own);
PictureOptions parse_picture_options(const Args& args, Dither default_dither);

} // namespace pmoled
