// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "libpmoled-draw/image/dither.hpp"
#include "oledctl/cli/command.hpp"

// The options that show and play share.
namespace pmoled {

struct PictureOptions {
    Fit fit = Fit::Contain;
    DitherOptions dithering;
};

std::vector<Option> with_picture_options(std::vector<Option> own);
PictureOptions parse_picture_options(const Args& args, Dither default_dither);

} // namespace pmoled
