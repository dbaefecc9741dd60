// SPDX-License-Identifier: GPL-2.0-only
// A truthful operator of "oledctl selftest". They go by the words of its questions and by the
// glass, and know nothing of what was sent to the chip.
#pragma once

#include "sim/picture.hpp"
#include "support/reference.hpp"

#include <algorithm>
#include <map>

namespace pmoled::line_operator {

using sim::Picture;

/// The smallest box round some lit pixels, with its last row and column.
struct Box {
    int left, top, right, bottom;
};

/// The shapes from left to right, or on narrow glass from the top down.
inline std::vector<Box> shapes_on(const Picture& glass) {
    const bool down = glass.height() > 3 * glass.width();
    std::vector<Box> boxes;
    int last_lit_line = -2;
    for (int line = 0; line < (down ? glass.height() : glass.width()); line++) {
        for (int across = 0; across < (down ? glass.width() : glass.height()); across++) {
            const int x = down ? across : line, y = down ? line : across;
            if (!glass.get(x, y))
                continue;
            if (line > last_lit_line + 1)
                boxes.push_back({x, y, x, y});
            last_lit_line = line;
            Box& box = boxes.back();
            box = {std::min(box.left, x), std::min(box.top, y), std::max(box.right, x),
                   std::max(box.bottom, y)};
        }
    }
    return boxes;
}

/// The four digits on the glass, or "none".
inline std::string read_digits(const Picture& glass) {
    // Segments a to g, from the lowest bit, as on any seven-segment display.
    constexpr int segments_of[] = {0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f};
    std::string digits;
    for (const auto& [left, top, right, bottom] : shapes_on(glass)) {
        const int middle = (left + right) / 2, quarter = (bottom - top + 1) / 4;
        const std::pair<int, int> places[] = {{middle, top},
                                              {right, top + quarter},
                                              {right, bottom - quarter},
                                              {middle, bottom},
                                              {left, bottom - quarter},
                                              {left, top + quarter},
                                              {middle, (top + bottom) / 2}};
        int lit = 0;
        for (int i = 0; i < 7; i++)
            lit |= glass.get(places[i].first, places[i].second) << i;
        const bool is_bar = 4 * (right - left) < bottom - top;
        const auto digit = std::ranges::find(segments_of, is_bar ? 0x06 : lit) - segments_of;
        if (digit == 10)
            return "none";
        digits += static_cast<char>('0' + digit);
    }
    return digits.size() == 4 ? digits : "none";
}

/// What the questions call each pattern, and how it looks on good glass of 128x64.
inline const std::map<std::string, Picture>& good_patterns() {
    const auto painted = [](auto rule) { return reference::painted(128, 64, rule); };
    static const std::map<std::string, Picture> patterns{
        {"all lit", Picture(128, 64, true)},
        {"all lit, dimly", Picture(128, 64, true)},
        {"all dark", Picture(128, 64)},
        {"alternate rows", painted([](int, int y) { return y % 2 == 0; })},
        {"alternate columns", painted([](int x, int) { return x % 2 == 0; })},
        {"checkerboard", painted([](int x, int y) { return (x + y) % 2 == 0; })},
        {"other checkerboard", painted([](int x, int y) { return (x + y) % 2 == 1; })},
        {"frame", painted([](int x, int y) { return x % 127 == 0 || y % 63 == 0 || x + y < 12; })},
    };
    return patterns;
}

inline std::string answer(const std::string& question, const Picture& glass) {
    if (question.find("DIGITS") != question.npos)
        return read_digits(glass);
    if (question.find("light up") != question.npos)
        return glass.lit_count() ? "yes" : "no";
    constexpr std::string_view mark = "(pattern: ";
    const size_t start = question.find(mark) + mark.size();
    const std::string title = question.substr(start, question.find(')', start) - start);
    return glass == good_patterns().at(title) ? "yes" : "no";
}

} // namespace pmoled::line_operator
