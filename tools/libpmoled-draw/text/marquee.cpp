// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/marquee.hpp"

#include <algorithm>

namespace pmoled {
namespace {

int round_of(const TextPage& page, const LongLine& line) {
    return line.bitmap.width() + std::max(1, page.bitmap.width() / 4);
}

} // namespace

int marquee_round(const TextPage& page) {
    int longest = 0;
    for (const LongLine& line : page.long_lines)
        longest = std::max(longest, round_of(page, line));
    return longest;
}

Bitmap marquee_frame(const TextPage& page, int64_t moved) {
    Bitmap frame = page.bitmap;
    for (const LongLine& line : page.long_lines) {
        const int round = round_of(page, line);
        const int shift = static_cast<int>(moved % round);
        const int first =
            line.right_to_left ? line.bitmap.width() - frame.width() + round - shift : shift;
        for (int y = 0; y < line.bitmap.height(); ++y)
            for (int x = 0; x < frame.width(); ++x)
                if (line.bitmap.get((first + x) % round, y))
                    frame.set(x, line.y + y);
    }
    return frame;
}

} // namespace pmoled
