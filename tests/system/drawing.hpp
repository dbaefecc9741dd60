// SPDX-License-Identifier: GPL-2.0-only
// What the tests of the drawing commands and of the examples share.
#pragma once

#include "support/reference.hpp"
#include "support/test.hpp"

#include <map>

namespace pmoled::vm::drawn {

using reference::painted;
using testing::HasSubstr;
using Words = std::vector<std::string>;

inline const Picture dark(128, 64);
inline const Picture first = Picture::random(128, 64, 1);
inline const Picture second = Picture::random(128, 64, 2);
inline const Picture third = Picture::random(128, 64, 3);

// Drawing needs no root, so all of it is done as a member of the video group.
inline Result oledctl(Words words, const std::string& input = "") {
    words.insert(words.begin(), "oledctl");
    return run(words, {.input = input, .user = video_user});
}

inline testing::AssertionResult succeeds(const Words& words, const std::string& input = "") {
    const Result result = oledctl(words, input);
    return testing::AssertionResult(result.status == 0 && result.err.empty()) << result;
}

inline Picture part(const Picture& picture, const Rect& area) {
    return painted(area.width, area.height,
                   [&](int x, int y) { return picture.get(area.x + x, area.y + y); });
}

// Lines of T, L and é as the 6x10 font has them, with `scale` pixels for each of the font's.
inline Picture lettered(const std::vector<std::u32string>& lines, int scale = 1) {
    const std::map<char32_t, std::string> glyphs = {
        {U'T', "......#####...#.....#.....#.....#.....#.....#..............."},
        {U'L', "......#.....#.....#.....#.....#.....#.....#####............."},
        {U'é', "...#....#..........###..#...#.#####.#......###.............."}};
    return painted(128, 64, [&](int x, int y) {
        const size_t row = y / scale / 10;
        const size_t column = x / scale / 6;
        return row < lines.size() && column < lines[row].size() && lines[row][column] != ' ' &&
               glyphs.at(lines[row][column])[y / scale % 10 * 6 + x / scale % 6] == '#';
    });
}

// The picture without the dark rows and columns round it.
inline Picture trimmed(const Picture& picture) {
    int left = picture.width(), top = picture.height(), right = 0, bottom = 0;
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); ++x)
            if (picture.get(x, y))
                std::tie(left, top, right, bottom) = std::tuple(
                    std::min(left, x), std::min(top, y), std::max(right, x), std::max(bottom, y));
    return part(picture, {left, top, right - left + 1, bottom - top + 1});
}

// When each of these pictures came to be whole on the glass.
class Arrivals {
public:
    Arrivals(Board& board, const std::vector<Picture>& pictures) : board_(board) {
        board.observe([this, pictures](const BusEvent& event, const sim::Simulator& simulator) {
            const auto found = std::find(pictures.begin(), pictures.end(), simulator.glass());
            const char name = static_cast<char>('0' + (found - pictures.begin()));
            if (found != pictures.end() && !order_.ends_with(name)) {
                order_ += name;
                times_.push_back(std::chrono::nanoseconds(event.ns));
            }
        });
    }
    ~Arrivals() { board_.observe({}); }

    // Such as "0101", by their places in the list.
    std::string order() {
        const auto locked = board_.sim();
        return order_;
    }
    Duration span() {
        const auto locked = board_.sim();
        return std::chrono::duration_cast<Duration>(times_.back() - times_.front());
    }

private:
    Board& board_;
    std::string order_;
    std::vector<std::chrono::nanoseconds> times_;
};

} // namespace pmoled::vm::drawn
