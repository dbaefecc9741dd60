// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/large_digits.hpp"

#include "oledctl/digits/seven_segments.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

/// A digit is at most this many strokes wide, and twice as high. Each gap is one stroke.
constexpr int digit_strokes = 4;
/// A line has four digits, the colon and four gaps.
constexpr int line_strokes = 4 * digit_strokes + 5;
/// A narrower panel has two lines of two digits.
constexpr int least_width_for_one_line = 40;

} // namespace

int clock_height(int width) {
    return width < least_width_for_one_line ? 2 * width : width * 2 * digit_strokes / line_strokes;
}

void draw_clock(Bitmap& target, int x, int y, Size box, std::u32string_view time, bool lit) {
    const bool two_lines = box.width < least_width_for_one_line;
    const int lines = two_lines ? 2 : 1, gaps = two_lines ? 1 : 5, digits = 4 / lines;
    const int stroke =
        std::max(1, std::min(box.width / (digits * digit_strokes + gaps), box.height / lines / 7));
    const int height = (box.height - (lines - 1) * 2 * stroke) / lines;
    const int width = std::min((box.width - gaps * stroke) / digits, height * 2 / 3);
    const auto width_of = [&](char32_t c) { return c == '1' || c == ':' ? stroke : width; };
    const size_t colon = time.find(':');
    for (int i = 0; i < lines; i++, y += height + 2 * stroke) {
        const std::u32string_view line = !two_lines ? time
                                         : i == 0   ? time.substr(0, colon)
                                                    : time.substr(colon + 1);
        int spare = box.width + stroke;
        for (const char32_t character : line)
            spare -= width_of(character) + stroke;
        for (int left = x + spare / 2; const char32_t character : line) {
            draw_segments(target, left, y, {width_of(character), height}, stroke, character, lit);
            left += width_of(character) + stroke;
        }
    }
}

} // namespace pmoled::status
