// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/image/fitter.hpp"

namespace pmoled {

enum class Dither { FloydSteinberg, Atkinson, Ordered, None };

// What shows in the margins and through transparent parts. Auto is dark, unless the image is a
// dark shape on transparency, as many icons are, which would then not show at all.
enum class Background { Auto, Dark, Lit };

// How greys become lit and dark.
struct DitherOptions {
    Dither dither = Dither::FloydSteinberg;
    // The grey that comes out half lit, or without dithering the darkest that is lit.
    int threshold = 128;
    Background background = Background::Auto;
    bool invert = false;
};

// Turns Auto into Dark or Lit. An animation does so once, or its background could flash.
Background resolve_background(Background background, const Fitted& image);

Bitmap to_bitmap(const Fitted& image, const DitherOptions& dithering);

} // namespace pmoled
