// SPDX-License-Identifier: GPL-2.0-only
// Pictures as text, which reads well in a test and in its failure; and the sample files.
#pragma once

#include "common/file.hpp"
#include "pmoled/pmoled.hpp"

#include <algorithm>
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
    return read_whole_file(TOP "/tests/unit/inputs/" + name).value();
}

inline void PrintTo(const Bitmap& bitmap, std::ostream* out) {
    std::string rows = art(bitmap);
    std::replace(rows.begin(), rows.end(), ' ', '\n');
    *out << '\n' << rows;
}

} // namespace pmoled
