// SPDX-License-Identifier: GPL-2.0-only
// Pictures as text, which reads well in a test and in its failure; and the sample files.
#pragma once

#include "libpmoled-draw/image/bitmap.hpp"
#include "libpmoled-draw/image/input.hpp"

#include <ostream>

namespace pmoled {

// '#' is lit, '.' is dark, and a space separates rows.
inline std::string art(const Bitmap& bitmap) {
    std::string text;
    for (int y = 0; y < bitmap.height(); ++y) {
        text += y ? " " : "";
        for (int x = 0; x < bitmap.width(); ++x)
            text += bitmap.get(x, y) ? '#' : '.';
    }
    return text;
}

inline std::string input_file(const std::string& name) {
    return Input(TOP "/tests/unit/inputs/" + name).read_up_to(SIZE_MAX);
}

inline void PrintTo(const Bitmap& bitmap, std::ostream* out) {
    *out << '\n' << to_half_blocks(bitmap);
}

} // namespace pmoled
