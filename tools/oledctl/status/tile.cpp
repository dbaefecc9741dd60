// SPDX-License-Identifier: GPL-2.0-only
// Fits one tile into the room that it has, and draws it.
#include "oledctl/status/tile.hpp"

#include "oledctl/status/large_digits.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

using Kind = Tile::Kind;

constexpr int line_gap = 2;
constexpr int most_graph_height = 40;
/// A clock of this height fits into the yellow part of a two-colour panel.
constexpr int least_clock_height = 15;

/// Condensed is left out, as its digits wobble: it is only a last resort.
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

/// Tall scripts have wide spaces, and need a wider gap after a label.
int label_gap(const TileShape& shape) {
    return 3 + shape.rise;
}

/// The height of the icon or label of a stacked tile, with the gap below it.
int top_line_advance(const Tile& tile, const TileShape& shape) {
    if (!shape.stacked || (!shape.icon && !shape.label))
        return 0;
    Typeface& typeface = Typeface::get(shape.face);
    return line_gap + (shape.icon ? icon_side(shape.face)
                                  : typeface.rise(tile.label) + typeface.height(tile.label));
}

int line_advance(Typeface& typeface, TextView text) {
    return typeface.rise(text) +
           std::max(typeface.cap_height() + line_gap, typeface.height(text) + 1);
}

/// Gives the shape the room that the tile needs to have everything on one line.
TileShape on_one_line(const Tile& tile, TileShape shape) {
    Typeface& typeface = Typeface::get(shape.face);
    shape.rise = typeface.rise(tile.widest);
    shape.size = {icon_advance(shape) + typeface.width(tile.widest),
                  std::max(typeface.height(tile.widest), shape.icon ? icon_side(shape.face) : 0)};
    if (shape.label) {
        shape.rise = std::max(shape.rise, typeface.rise(tile.label));
        // Meters side by side must get the same shape, so "CPU" and "RAM" are measured as "Disk".
        const int least = tile.kind == Kind::Meter ? typeface.width(U"Disk") : 0;
        shape.size.width += std::max(least, typeface.width(tile.label)) + label_gap(shape);
        shape.size.height = std::max(shape.size.height, typeface.height(tile.label));
    }
    shape.size.height += shape.rise;
    return shape;
}

/// The first shape that fits: each face down to Small with and without the icon, then with only
/// what the value needs to be understood, and last the tiny face.
std::optional<TileShape> one_line_shape(const Tile& tile, Face largest, Size room) {
    const bool icon = tile.icon != Icon::None;
    const bool label = !tile.label.empty() && tile.kind != Kind::Fact;
    const bool icon_stays = icon && !tile.icon_is_optional;
    std::vector<TileShape> choices;
    for (Face face = largest; face != Face::Tiny; face = next_smaller(face)) {
        choices.push_back({.face = face, .icon = icon, .label = label});
        if (icon && label)
            choices.push_back({.face = face, .label = true});
    }
    for (const Face face : {Face::Small, Face::Condensed, Face::Tiny})
        if (face != Face::Condensed || tile.icon_is_optional)
            choices.push_back({.face = face, .icon = icon_stays, .label = label && !icon_stays});
    for (const TileShape& choice : choices)
        if (const TileShape shape = on_one_line(tile, choice);
            shape.size.width <= room.width && shape.size.height <= room.height)
            return shape;
    return {};
}

TileShape too_large_for(Size room) {
    return {.too_large = true, .size = {room.width, Typeface::get(Face::Tiny).cap_height()}};
}

/// Wraps the value, in the largest face in which it takes few lines and no word is split.
std::optional<TileShape> wrapped_shape(const Tile& tile, Face largest, Size room) {
    const bool label = !tile.label.empty() && (tile.icon == Icon::None || tile.icon_is_optional);
    // Narrow panels are tall, and look best with a line for each part of an address.
    const int wanted_lines = room.width < narrow_width ? 4 : 3;
    Typeface& tiny = Typeface::get(Face::Tiny);
    // A script that is borrowed from a taller font, such as Japanese, has one size in every face.
    const bool shrinks = tiny.rise(tile.widest) < tiny.cap_height();
    for (Face face = std::min(largest, Face::Normal);; face = next_smaller(face)) {
        Typeface& typeface = Typeface::get(face);
        TileShape shape{.face = face,
                        .icon = tile.icon != Icon::None && !label,
                        .label = label,
                        .stacked = label || room.width < narrow_width,
                        .rise = typeface.rise(tile.widest)};
        const int width = room.width - (shape.stacked ? 0 : icon_advance(shape));
        const int advance = line_advance(typeface, tile.widest);
        const int least_height =
            top_line_advance(tile, shape) + shape.rise + typeface.height(tile.widest);
        if (least_height > room.height && face == Face::Tiny)
            return {};
        if (least_height > room.height)
            continue;
        const int most_lines = 1 + (room.height - least_height) / advance;
        const std::vector<Text> lines = typeface.wrap(tile.widest, width, most_lines + 1);
        const bool splits_words = typeface.widest_word(tile.widest) > width ||
                                  (label && typeface.width(tile.label) > width);
        // The tiny face is hard to read, and not worth it if words must be split there too.
        const bool smaller_is_better =
            std::ssize(lines) > std::min(wanted_lines, most_lines) ||
            (splits_words && (face != Face::Small || tiny.widest_word(tile.widest) <= width));
        if (smaller_is_better && shrinks && face != Face::Tiny)
            continue;
        for (const Text& line : lines)
            if (typeface.width(line) > width)
                return too_large_for(room);
        shape.value_lines = std::clamp(static_cast<int>(lines.size()), 1, most_lines);
        shape.size = {room.width, least_height + (shape.value_lines - 1) * advance};
        return shape;
    }
}

std::optional<TileShape> text_shape(const Tile& tile, Face largest, Size room) {
    if (const auto shape = one_line_shape(tile, largest, room))
        return shape;
    if (const auto shape = wrapped_shape(tile, largest, room))
        return shape;
    // There is no room for the label above the value, and a value must not show without it.
    TileShape shape =
        on_one_line(tile, {.face = Face::Small, .label = !tile.label.empty(), .shortened = true});
    shape.size.width = room.width;
    return shape.size.height <= room.height ? std::optional(shape) : std::nullopt;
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
            typeface.draw(target, start_of(typeface.width(line)),
                          cell.y + typeface.rise(tile.label), line, lit);
    int y = cell.y + top_line_advance(tile, shape) + shape.rise;
    for (const Text& line :
         typeface.wrap(tile.value, shape.size.width - indent, shape.value_lines)) {
        typeface.draw(target, start_of(typeface.width(line)) + indent, y, line, lit);
        y += line_advance(typeface, tile.widest);
    }
}

/// The value has the room that it needs, as long as that leaves the label a third of the line.
void draw_shortened(Bitmap& target, const Tile& tile, const Cell& cell, bool lit) {
    Typeface& typeface = Typeface::get(cell.shape.face);
    const int width = cell.size.width, y = cell.y + cell.shape.rise;
    const int for_both = width - label_gap(cell.shape);
    const int for_label = std::max(width / 3, for_both - typeface.width(tile.widest));
    int left = width;
    for (const Text& label : typeface.wrap(tile.label, for_label, 1)) {
        typeface.draw(target, cell.x, y, label, lit);
        left = for_both - typeface.width(label);
    }
    for (const Text& value : typeface.wrap(tile.value, left, 1))
        typeface.draw(target, cell.x + width - typeface.width(value), y, value, lit);
}

void draw_one_line(Bitmap& target, const Tile& tile, const Cell& cell, bool lit) {
    const TileShape& shape = cell.shape;
    Typeface& typeface = Typeface::get(shape.face);
    const int indent = icon_advance(shape);
    const int widest = typeface.width(tile.widest);
    const int label_width = tile.label.empty() ? 0 : typeface.width(tile.label) + label_gap(shape);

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
    const int y = cell.y + shape.rise + std::max(0, overhang / 2);
    if (shape.icon)
        draw_icon(target, x, cell.y + shape.rise + std::max(0, -overhang), tile.icon, side, lit);
    if (label)
        typeface.draw(target, x + indent, y, tile.label, lit);
    typeface.draw(target, x + value_offset + (spread && label_width ? unused : 0), y, value, lit);
}

} // namespace

TileShape shape_tile(const Tile& tile, const Style& style, Size room) {
    // A graph starts about as high as a meter.
    if (tile.kind == Kind::Graph)
        return {.size = {room.width, std::min(room.height, small_icon_side + style.bar_height)},
                .most_height = most_graph_height};
    if (tile.kind == Kind::Clock)
        return {.size = {room.width, std::min(room.height, least_clock_height)},
                .most_height = std::min(room.height, clock_height(room.width))};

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

    if (std::optional<TileShape> shape = text_shape(tile, face, inner)) {
        shape->bar_height = bar_height;
        shape->size = {shape->size.width + extra.width, shape->size.height + extra.height};
        return *shape;
    }
    // A tall label may leave no room for the bar.
    return text_shape(tile, face, room).value_or(too_large_for(room));
}

void draw_tile(Bitmap& target, const Tile& tile, const Cell& cell, bool lit) {
    if (tile.kind == Kind::Graph) {
        draw_graph(target, cell, tile.percents, lit);
        return;
    }
    if (tile.kind == Kind::Clock) {
        draw_clock(target, cell.x, cell.y, cell.size, tile.value, lit);
        return;
    }
    Cell inner = cell;
    if (tile.kind == Kind::Warning) {
        target.fill(cell.x, cell.y, cell.size, lit);
        lit = false;
        inner.y += band_padding;
        inner.align = Cell::Align::Centre;
    }
    if (cell.shape.too_large)
        Typeface::get(cell.shape.face).draw(target, cell.x, cell.y, U"…", lit);
    else if (cell.shape.shortened)
        draw_shortened(target, tile, inner, lit);
    else if (cell.shape.stacked || cell.shape.value_lines > 1 ||
             Typeface::get(cell.shape.face).width(tile.value) >
                 cell.size.width - icon_advance(cell.shape))
        draw_wrapped(target, tile, inner, lit);
    else
        draw_one_line(target, tile, inner, lit);
    if (const int height = cell.shape.bar_height)
        draw_bar(target, cell.x, cell.y + cell.size.height - height, {cell.size.width, height},
                 tile.percents.at(0), lit);
}

} // namespace pmoled::status
