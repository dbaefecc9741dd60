// SPDX-License-Identifier: MIT
#pragma once

#include "libpmoled-draw/image/fitter.hpp"

// Pixel art and QR codes are made of squares, which must all come out the same size.
namespace pmoled {

// The largest size within the panel at which each square is a whole number of pixels. None if the
// image is not pixel art, or has more squares than the panel has pixels.
std::optional<Size> pixel_art_size(const Image& image, Size panel);

// The squares of a QR code, without its margin, and lit where the image is light. The code must be
// square to the image and alone in it, but may have been coloured, resized or saved as a JPEG.
std::optional<Bitmap> find_qr_code(const Image& image);

// As large as leaves a margin of one square, without which scanners do not find the code.
std::optional<Fitted> fit_qr_code(const Bitmap& code, Size panel);

} // namespace pmoled
