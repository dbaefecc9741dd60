// SPDX-License-Identifier: GPL-2.0-only
// Integers and the generator's raw output only, so that the films are the same everywhere.
#include "film.hpp"

#include <cstdlib>
#include <random>

namespace pmoled::bench {
namespace {

class Dice {
public:
    explicit Dice(uint32_t seed) : engine_(seed) {}
    int operator()(int sides) { return int(engine_() % sides); }

private:
    std::mt19937 engine_;
};

void paste(Picture& onto, const Picture& part, int left, int top) {
    for (int y = std::max(0, -top); y < std::min(part.height(), onto.height() - top); y++)
        for (int x = std::max(0, -left); x < std::min(part.width(), onto.width() - left); x++)
            onto.set(left + x, top + y, part.get(x, y));
}

// Made-up letters of 5x7 pixels. The bus cannot tell them from real ones.
Picture words(int width, Dice& dice) {
    static const Frames alphabet = [] {
        Frames letters;
        for (uint32_t seed = 0; seed < 36; seed++)
            letters.push_back(Picture::random(5, 7, seed));
        return letters;
    }();
    Picture line(width, 7);
    for (int x = 0; x + 5 <= width; x += 6)
        if (x == 0 || dice(6) != 0)
            paste(line, alphabet[dice(int(alphabet.size()))], x, 0);
    return line;
}

Picture page_of_text(int width, int height, int line_height, Dice& dice) {
    Picture page(width, height);
    for (int y = 0; y < height; y += line_height)
        paste(page, words(width / 2 + dice(width / 2), dice), 0, y);
    return page;
}

// Out and back between 0 and the limit.
int bounce(int distance, int limit) {
    return std::abs(distance % (2 * limit) - limit);
}

} // namespace

Frames widgets(int width, int height, int count) {
    Dice dice(1);
    Frames frames;
    Picture screen = page_of_text(width, height, 13, dice);
    for (int i = 0; i < count; i++) {
        int widget = 0;
        for (int top = 0; top + 7 <= height; top += 13) {
            for (int left = 20; left + 18 <= width; left += 44, widget++) {
                if (i % (1 + widget % 4) != 0)
                    continue;
                paste(screen, Picture(18, 7), left, top);
                paste(screen, widget % 2 ? Picture(1 + dice(18), 5, true) : words(12, dice), left,
                      top);
            }
        }
        frames.push_back(screen);
    }
    return frames;
}

Frames text_scroll(int width, int height, int count, int step, int header_rows) {
    Dice dice(2);
    const Picture text = page_of_text(width, height + count * step, step == 8 ? 8 : 10, dice);
    const Picture header = page_of_text(width, header_rows, 8, dice).inverted();
    Frames frames(count, Picture(width, height));
    for (int i = 0; i < count; i++) {
        paste(frames[i], text, 0, -i * step);
        paste(frames[i], header, 0, 0);
    }
    return frames;
}

Frames video(int width, int height, int count) {
    constexpr int thresholds[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    const int radius = std::min(width, height) / 2;
    Frames frames(count, Picture(width, height));
    for (int i = 0; i < count; i++) {
        const std::pair<int, int> blobs[] = {{bounce(2 * i, width), bounce(i + 20, height)},
                                             {bounce(i + 90, width), bounce(i + 70, height)}};
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                int level = 3 * x / width;
                for (const auto& [left, top] : blobs) {
                    const int square = (x - left) * (x - left) + (y - top) * (y - top);
                    level += std::max(0, 14 - 14 * square / (radius * radius));
                }
                frames[i].set(x, y, level > thresholds[y % 4][x % 4]);
            }
        }
    }
    return frames;
}

Frames game(int width, int height, int count) {
    Dice dice(3);
    Picture scenery(width + 2 * count, height);
    for (int x = 0; x < scenery.width(); x += 8 + dice(20)) {
        const int tall = 3 + dice(height / 3);
        paste(scenery, Picture(4 + dice(8), tall, true), x, height - tall);
    }
    Frames frames(count, Picture(width, height));
    for (int i = 0; i < count; i++) {
        paste(frames[i], scenery, -2 * i, 0);
        for (int sprite = 0; sprite < 5; sprite++)
            paste(frames[i], Picture::random(8, 8, sprite),
                  bounce(37 * sprite + i * (1 + sprite % 3), width - 8),
                  bounce(11 * sprite + i, height * 2 / 3 - 8));
    }
    return frames;
}

Frames slides(int width, int height, int count) {
    Dice dice(4);
    Frames frames;
    for (int i = 0; i < count; i++)
        frames.push_back(page_of_text(width, height, 9 + dice(8), dice));
    return frames;
}

} // namespace pmoled::bench
