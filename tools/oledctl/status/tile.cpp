// SPDX-License-Identifier: GPL-2.0-only
// Fits one tile into the room that it has, and draws it.
#include "oledctl/status/tile.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

using Kind = Tile::Kind;

constexpr int line_gap = 2;
constexpr int label_gap = 3;

/// Condensed is left out, as its digits wobble: only an address uses it.
Face next_smaller(Face face) {
    switch (face) {
    case Face::LargeBold:
        return Face::MediumBold;
    case Face::Large:
        return Face::Medium;
    case Face::MediumBold:
    case Face::Medium:
        return Face::Normal;
    case Face::Normal:
        return Face::Small;
    default:
        return Face::Tiny;
    }
}

int icon_side(Face face) {
    return face <= Face::Normal ? small_icon_side : large_icon_side;
}

int icon_advance(const TileShape& shape) {
    return shape.icon ? icon_side(shape.face) + (shape.face <= Face::Small ? 2 : 3) : 0;
}

/// The height of the icon or label of a stacked tile, with the gap below it.
int top_line_advance(const Tile& tile, const TileShape& shape) {
    if (!shape.stacked || (!shape.icon && !shape.label))
        return 0;
    return line_gap +
           (shape.icon ? icon_side(shape.face) : Typeface::get(shape.face).height(tile.label));
}

int line_advance(Typeface& typeface, TextView text) {
    return std::max(typeface.cap_height() + line_gap, typeface.height(text) + 1);
}

/// The room that a tile needs to have everything on one line.
Size one_line_size(const Tile& tile, const TileShape& shape) {
    Typeface& typeface = Typeface::get(shape.face);
    Size size{icon_advance(shape) + typeface.width(tile.widest),
              std::max(typeface.height(tile.widest), shape.icon ? icon_side(shape.face) : 0)};
    if (shape.label) {
        // Meters side by side must get the same shape, so "CPU" and "RAM" are measured as "Disk".
        const int least = tile.kind == Kind::Meter ? typeface.width(U"Disk") : 0;
        size.width += std::max(least, typeface.width(tile.label)) + label_gap;
        size.height = std::max(size.height, typeface.height(tile.label));
    }
    return size;
}

/// The first shape that fits: each face down to Small with and without the icon, then with only
/// what the value needs to be understood, and last the tiny face.
std::optional<TileShape> one_line_shape(const Tile& tile, Face largest, Size room) {
    const bool icon = tile.icon != Icon::None;
    const bool label = !tile.label.empty() && tile.kind != Kind::Fact;
    const bool icon_may_go = icon && (label || tile.icon_is_optional);
    std::vector<TileShape> choices;
    for (Face face = largest; face != Face::Tiny; face = next_smaller(face)) {
        choices.push_back({.face = face, .icon = icon, .label = label});
        if (icon && label)
            choices.push_back({.face = face, .label = true});
    }
    if (icon_may_go)
        choices.push_back({.face = Face::Small, .icon = !tile.icon_is_optional});
    if (tile.icon_is_optional)
        choices.push_back({.face = Face::Condensed});
    choices.push_back(
        {.face = Face::Tiny, .icon = icon && !tile.icon_is_optional, .label = label && !icon});
    for (TileShape& shape : choices) {
        shape.size = one_line_size(tile, shape);
        if (shape.size.width <= room.width && shape.size.height <= room.height)
            return shape;
    }
    return {};
}

/// Wraps the value, in the largest face in which it takes few lines and no word is split.
TileShape wrapped_shape(const Tile& tile, Face largest, Size room) {
    const bool icon = tile.icon != Icon::None;
    const bool label = !icon && !tile.label.empty();
    // Narrow panels are tall, and look best with a line for each part of an address.
    const size_t wanted_lines = room.width < narrow_width ? 4 : 3;
    for (Face face = std::min(largest, Face::Normal);; face = next_smaller(face)) {
        Typeface& typeface = Typeface::get(face);
        TileShape shape{.face = face,
                        .icon = icon,
                        .label = label,
                        .stacked = label || room.width < narrow_width};
        const int width = room.width - (shape.stacked ? 0 : icon_advance(shape));
        // As a last resort, the icon or label above the value is left out.
        if (face == Face::Tiny &&
            top_line_advance(tile, shape) + typeface.cap_height() > room.height)
            shape = {.stacked = true};
        const int top = top_line_advance(tile, shape);
        const int advance = line_advance(typeface, tile.widest);
        const int last_line = typeface.height(tile.widest);
        const int most_lines = std::max(1, 1 + (room.height - top - last_line) / advance);
        const size_t lines = typeface.wrap(tile.widest, width, SIZE_MAX).size();
        const bool splits_words = typeface.widest_word(tile.widest) > width ||
                                  (label && typeface.width(tile.label) > width);
        // The tiny face is hard to read, and not worth it if words must be split there too.
        const bool smaller_is_better =
            face != Face::Small || Typeface::get(Face::Tiny).widest_word(tile.widest) <= width;
        if (face != Face::Tiny && (lines > std::min<size_t>(wanted_lines, most_lines) ||
                                   (splits_words && smaller_is_better)))
            continue;
        shape.value_lines = std::clamp(static_cast<int>(lines), 1, most_lines);
        shape.size = {room.width, top + (shape.value_lines - 1) * advance + last_line};
        return shape;
    }
}

/// The bar is solid as far as the value, and goes on as a dotted track.
void draw_bar(Bitmap& target, int x, int y, Size size, int percent, bool lit) {
    const int filled = std::max(1, (size.width * percent + 50) / 100);
    target.fill(x, y, {filled, size.height}, lit);
    for (int column = size.width - 1; column > filled; column -= 2)
        for (int row = size.height > 3 ? 0 : size.height / 2; row < size.height; row += 2)
            target.set(x + column, y + row, lit);
}

/// Each value is a column, with the newest on the right. Those not yet measured are drawn as zero.
void draw_graph(Bitmap& target, const Cell& cell, const std::vector<uint8_t>& percents, bool lit) {
    constexpr int column_width = 2;
    size_t left_to_draw = percents.size();
    for (int x = cell.size.width - column_width; x >= 0; x -= column_width + 1) {
        const int percent = left_to_draw ? percents[--left_to_draw] : 0;
        const int height = 1 + ((cell.size.height - 1) * percent + 50) / 100;
        target.fill(cell.x + x, cell.y + cell.size.height - height, {column_width, height}, lit);
    }
}

void draw_wrapped(Bitmap& target, const Tile& tile, const Cell& cell, bool lit) {
    const TileShape& shape = cell.shape;
    Typeface& typeface = Typeface::get(shape.face);
    const int indent = shape.stacked ? 0 : icon_advance(shape);
    const auto start_of = [&](int width) {
        return cell.x + (cell.align == Cell::Align::Centre ? (cell.size.width - width) / 2 : 0);
    };
    const int side = icon_side(shape.face);
    if (shape.icon)
        draw_icon(target, start_of(side), cell.y, tile.icon, side, lit);
    if (shape.label)
        for (const Text& line : typeface.wrap(tile.label, cell.size.width, 1))
            typeface.draw(target, start_of(typeface.width(line)), cell.y, line, lit);
    int y = cell.y + top_line_advance(tile, shape);
    for (const Text& line :
         typeface.wrap(tile.value, shape.size.width - indent, shape.value_lines)) {
        typeface.draw(target, start_of(typeface.width(line)) + indent, y, line, lit);
        y += line_advance(typeface, tile.widest);
    }
}

void draw_one_line(Bitmap& target, const Tile& tile, const Cell& cell, bool lit) {
    const TileShape& shape = cell.shape;
    Typeface& typeface = Typeface::get(shape.face);
    const int indent = icon_advance(shape);
    const int widest = typeface.width(tile.widest);
    const int label_width = tile.label.empty() ? 0 : typeface.width(tile.label) + label_gap;

    // Room to spare goes first to a label, and then to the long form of the value.
    int spare = cell.size.width - indent - widest;
    const bool spread = cell.align == Cell::Align::Spread;
    const bool label = shape.label || (spread && label_width && label_width <= spare);
    spare -= label ? label_width : 0;
    const bool long_form = !tile.long_value.empty() &&
                           typeface.width(tile.long_value) - typeface.width(tile.value) <= spare;
    const Text& value = long_form ? tile.long_value : tile.value;

    const int value_width = typeface.width(value);
    const int value_offset = indent + (label ? label_width : 0);
    const int unused = cell.size.width - value_offset - value_width;
    const int x = cell.x + (cell.align == Cell::Align::Right    ? unused
                            : cell.align == Cell::Align::Centre ? unused / 2
                                                                : 0);
    const int side = icon_side(shape.face);
    const int overhang = shape.icon ? side - typeface.cap_height() : 0;
    const int y = cell.y + std::max(0, overhang / 2);
    if (shape.icon)
        draw_icon(target, x, cell.y + std::max(0, -overhang), tile.icon, side, lit);
    if (label)
        typeface.draw(target, x + indent, y, tile.label, lit);
    typeface.draw(target, x + value_offset + (spread && label_width ? unused : 0), y, value, lit);
}

} // namespace

TileShape shape_tile(const Tile& tile, const Style& style, Size room) {
    // A graph starts about as high as a meter, and grows if its page has height to spare.
    if (tile.kind == Kind::Graph)
        return {.size = {room.width, std::min(room.height, small_icon_side + style.bar_height)}};

    const bool warning = tile.kind == Kind::Warning;
    const int bar_height = tile.kind == Kind::Meter ? style.bar_height : 0;
    const int bar_gap = style.body <= Face::Small ? 1 : 2;
    // This is what the band or the bar adds to the text.
    const Size extra{warning && room.width >= narrow_width ? 2 * band_padding : 0,
                     warning      ? band_padding + 1
                     : bar_height ? bar_gap + bar_height
                                  : 0};
    const Size inner{room.width - extra.width, room.height - extra.height};
    const Face face = warning || tile.kind == Kind::Heading ? style.heading : style.body;

    const std::optional<TileShape> one_line = one_line_shape(tile, face, inner);
    TileShape shape = one_line ? *one_line : wrapped_shape(tile, face, inner);
    shape.bar_height = bar_height;
    shape.size = {shape.size.width + extra.width, shape.size.height + extra.height};
    return shape;
}

void draw_tile(Bitmap& target, const Tile& tile, const Cell& cell, bool lit) {
    if (tile.kind == Kind::Graph) {
        draw_graph(target, cell, tile.percents, lit);
        return;
    }
    Cell inner = cell;
    if (tile.kind == Kind::Warning) {
        target.fill(cell.x, cell.y, cell.size, lit);
        lit = false;
        inner.y += band_padding;
        inner.align = Cell::Align::Centre;
    }
    if (cell.shape.stacked || cell.shape.value_lines > 1 ||
        Typeface::get(cell.shape.face).width(tile.value) > cell.size.width)
        draw_wrapped(target, tile, inner, lit);
    else
        draw_one_line(target, tile, inner, lit);
    if (const int height = cell.shape.bar_height)
        draw_bar(target, cell.x, cell.y + cell.size.height - height, {cell.size.width, height},
                 tile.percents.at(0), lit);
}

} // namespace pmoled::status
