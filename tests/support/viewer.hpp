// SPDX-License-Identifier: GPL-2.0-only
// A truthful person in front of the glass, for the tests of "oledctl probe". They go by the
// words of its questions, and know nothing of the chip or of what was sent to it.
#pragma once

#include "sim/picture.hpp"

#include <algorithm>
#include <string>

namespace pmoled::viewer {

using sim::Picture;

/// Lit runs along a line, counting those of `shortest` to `longest` pixels.
inline int runs(const Picture& glass, int x, int y, int dx, int dy, int shortest, int longest) {
    int count = 0;
    for (int length = 0; x <= glass.width() && y <= glass.height(); x += dx, y += dy) {
        if (x < glass.width() && y < glass.height() && glass.get(x, y)) {
            length++;
        } else {
            count += length >= shortest && length <= longest;
            length = 0;
        }
    }
    return count;
}

inline bool row_lit(const Picture& glass, int y) {
    return runs(glass, 0, y, 1, 0, glass.width() - 4, glass.width()) == 1;
}

inline bool column_lit(const Picture& glass, int x) {
    return runs(glass, x, 0, 0, 1, glass.height(), glass.height()) == 1;
}

/// A frame, a triangle and a diamond cross a line four times at most.
inline bool has_noise(const Picture& glass) {
    for (int y = 0; y < glass.height(); y++)
        if (runs(glass, 0, y, 1, 0, 1, glass.width()) > 8)
            return true;
    for (int x = 0; x < glass.width(); x++)
        if (runs(glass, x, 0, 0, 1, 2, glass.height()) > 4)
            return true;
    return false;
}

inline bool has_stripes(const Picture& glass) {
    for (int x = 0; x < glass.width(); x++)
        if (runs(glass, x, 0, 0, 1, 1, 1) > 4)
            return true;
    return false;
}

/// With a whole frame: is there a clean triangle at the top left, one symmetrical shape in the
/// middle, and nothing else?
inline bool shapes_good(const Picture& glass) {
    const int width = glass.width(), height = glass.height();
    const int reach = std::min(width, height) / 4 + 1;
    for (int y = 1; y < height - 1; y++) {
        for (int x = 1; x < width - 1; x++) {
            const bool middle =
                std::abs(x - width / 2) <= reach && std::abs(y - height / 2) <= reach;
            if (glass.get(x, y) != (middle ? glass.get(width - 1 - x, height - 1 - y) : x + y < 12))
                return false;
        }
    }
    return glass.get(width / 2, height / 2);
}

inline std::string corner(const Picture& glass) {
    if (shapes_good(glass.mirrored(true, false)))
        return "top-right";
    if (shapes_good(glass.mirrored(false, true)))
        return "bottom-left";
    return shapes_good(glass.mirrored(true, true)) ? "bottom-right" : "";
}

/// One side of the frame lies a little way in from its edge.
inline bool shifted_inwards(const Picture& glass) {
    for (int x = 1; x <= 4; x++)
        if (column_lit(glass, x) != column_lit(glass, glass.width() - 1 - x))
            return true;
    return false;
}

inline std::string sight(const Picture& glass) {
    if (glass.lit_count() == 0)
        return "dark";
    if (has_noise(glass))
        return "noise";
    if (has_stripes(glass))
        return "rows";
    const int sides = column_lit(glass, 0) + column_lit(glass, glass.width() - 1);
    // Rows exchanged in pairs leave the frame's corners sticking out.
    if (sides == 2 && row_lit(glass, 1) && row_lit(glass, glass.height() - 2))
        return "rows";
    if (!row_lit(glass, 0) || !row_lit(glass, glass.height() - 1))
        return "cut";
    if (sides < 2)
        return sides == 1 || shifted_inwards(glass) ? "shifted" : "cut";
    if (shapes_good(glass))
        return "good";
    return corner(glass).empty() ? "rows" : "mirrored";
}

/// `size` is what they say when asked for it.
inline std::string answer(const std::string& question, const Picture& glass,
                          const std::string& size) {
    if (question.find("How many pixels") != std::string::npos)
        return size;
    return question.find("Which corner") != std::string::npos ? corner(glass) : sight(glass);
}

} // namespace pmoled::viewer
