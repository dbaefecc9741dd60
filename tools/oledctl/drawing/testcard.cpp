// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/testcard.hpp"

#include "pmoled/draw.hpp"

#include <algorithm>
#include <cmath>

namespace pmoled {
namespace {

// The part of the card that is still free. Each part is cut from one of its edges.
struct Area {
    int x;
    int y;
    Size size;
    int gap;

    Area cut_top(int height) {
        const Area part{x, y, {size.width, height}, gap};
        y += height + gap;
        size.height -= height + gap;
        return part;
    }
    Area cut_bottom(int height) {
        size.height -= height + gap;
        return {x, y + size.height + gap, {size.width, height}, gap};
    }
    Area cut_left(int width) {
        const Area part{x, y, {width, size.height}, gap};
        x += width + gap;
        size.width -= width + gap;
        return part;
    }
};

// In the largest font, up to `max_height`, that leaves every word whole.
Bitmap label(std::string_view text, Size size, int max_height) {
    const TextStyle style{.horizontal = Align::Middle,
                          .vertical = Align::Middle,
                          .fit_up_to = std::max(Font::min_height, max_height)};
    return Font("", Font::min_height).page(text, size, style).frame();
}

void draw_banner(Bitmap& card, const Area& area) {
    card.fill(area.x, area.y, area.size);
    const Size room{area.size.width - 1, area.size.height};
    card.stamp(label("pmoled", room, room.height), area.x + 1, area.y, false);
}

void draw_ramp(Bitmap& card, const Area& area) {
    std::string greys;
    for (int y = 0; y < area.size.height; ++y)
        for (int x = 0; x < area.size.width; ++x)
            greys += static_cast<char>(255 * x / std::max(1, area.size.width - 1));
    const PictureOptions options{.dither = Dither::Ordered, .raw = RawFormat::Gray};
    card.stamp(PictureReader::from_memory(greys, "the ramp", area.size, options).read(), area.x,
               area.y);
}

// Columns, a checkerboard and rows, which show swapped or doubled lines.
void draw_gratings(Bitmap& card, const Area& area) {
    const int third = (area.size.width - 2 * area.gap) / 3;
    const int middle = area.size.width - 2 * (third + area.gap);
    for (int y = 0; y < area.size.height; ++y) {
        for (int x = 0; x < third; ++x) {
            card.set(area.x + x, area.y + y, x % 2 == 0);
            card.set(area.x + area.size.width - 1 - x, area.y + y, y % 2 == 0);
        }
        for (int x = 0; x < middle; ++x)
            card.set(area.x + third + area.gap + x, area.y + y, (x + y) % 2 == 0);
    }
}

// A ring round a disc with two lit quarters, which shows a stretched picture.
void draw_target(Bitmap& card, const Area& area) {
    const double radius = std::min(area.size.width, area.size.height) / 2.0;
    for (int y = 0; y < area.size.height; ++y) {
        for (int x = 0; x < area.size.width; ++x) {
            const double dx = x + 0.5 - area.size.width / 2.0;
            const double dy = y + 0.5 - area.size.height / 2.0;
            const double depth = radius - std::hypot(dx, dy);
            const bool quarter = depth >= 1 + radius / 6 && (dx < 0) == (dy < 0);
            card.set(area.x + x, area.y + y, (depth >= 0 && depth < 1.1) || quarter);
        }
    }
}

} // namespace

Bitmap draw_testcard(Size size, std::string_view name) {
    Bitmap card(size);
    card.fill(0, 0, size);
    card.fill(1, 1, {size.width - 2, size.height - 2}, false);
    const int shorter = std::min(size.width, size.height);
    const int gap = shorter < 48 ? 1 : shorter < 128 ? 2 : 3;
    Area rest{1 + gap, 1 + gap, {size.width - 2 - 2 * gap, size.height - 2 - 2 * gap}, gap};
    if (rest.size.width < 4 || rest.size.height < 12)
        return card;

    draw_ramp(card, rest.cut_bottom(std::max(4, size.height / 8)));
    if (size.height >= 40 && size.width >= 32)
        draw_banner(card, rest.cut_top(size.height < 64 ? 9 : shorter < 128 ? 11 : 21));
    if (size.height >= 64)
        draw_gratings(card, rest.cut_bottom(size.height / 16 | 1));
    if (size.height >= 96)
        draw_target(card, rest.cut_top(std::min(rest.size.width, rest.size.height * 3 / 5) & ~1));
    else if (size.width >= 96 && size.height >= 32)
        draw_target(card, rest.cut_left(rest.size.height));

    // The last column of a character is blank, and may as well lie on the gap.
    const Size room{rest.size.width + 1, rest.size.height};
    card.stamp(label(name, room, shorter < 128 ? 13 : 15), rest.x, rest.y);
    return card;
}

Bitmap draw_testcard(const DriverPanel& panel) {
    const Size size = panel.size();
    const Size upright = panel.info().rotation % 180 ? Size{size.height, size.width} : size;
    std::string name = panel.model();
    if (const size_t size_at = name.rfind('-') + 1; name.find('x', size_at) != name.npos)
        name = name.substr(0, size_at) + std::to_string(upright.width) + "x" +
               std::to_string(upright.height);
    return draw_testcard(size, name);
}

} // namespace pmoled
