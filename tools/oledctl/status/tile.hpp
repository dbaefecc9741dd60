// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/icons.hpp"
#include "oledctl/status/typeface.hpp"

namespace pmoled::status {

/// One thing on the screen. It says what to show; the layout chooses how much of it fits.
struct Tile {
    enum class Kind {
        Heading,
        /// A heading that is dark on a lit band.
        Warning,
        /// Shares a line with its neighbours if there is room.
        Fact,
        /// Has a line to itself, and always shows its label.
        Line,
        /// A value above a bar.
        Meter,
        Graph,
    };

    Kind kind;
    Icon icon = Icon::None;
    /// A fact shows it only if there is room to spare, so no letter of that may hang low.
    Text label = {};
    Text value = {};
    /// The space to keep for the value, so that the layout stands still while numbers change.
    Text widest = value;
    /// Shown in place of the value where there is room.
    Text long_value = {};
    /// The value is understood without the icon.
    bool icon_is_optional = false;
    /// Stays beside or below the tile before it.
    bool follows_closely = false;
    /// One for a meter; for a graph, the oldest first.
    std::vector<uint8_t> percents = {};

    bool operator==(const Tile&) const = default;
};

/// A panel narrower than this has icons above wrapped text rather than before it, and centres it.
inline constexpr int narrow_width = 56;

/// The sizes that go together on one screen.
struct Style {
    int least_panel_width;
    Face heading;
    Face body;
    int meters_in_a_row;
    int bar_height;
    int row_gap;
};

/// How a tile is drawn in the room that it has.
struct TileShape {
    Face face = Face::Tiny;
    bool icon = false;
    bool label = false;
    /// The icon or label is above the value rather than before it.
    bool stacked = false;
    int value_lines = 1;
    int bar_height = 0;
    /// The least that it needs.
    Size size = {};
};

/// The largest and fullest way to draw a tile within `room`.
TileShape shape_tile(const Tile& tile, const Style& style, Size room);

/// Where a tile goes on its page.
struct Cell {
    enum class Align { Left, Centre, Right, Spread };

    TileShape shape;
    int page = 0;
    int x = 0;
    int y = 0;
    Size size = {};
    Align align = Align::Left;
};

/// With `lit` false, erases what it drew before.
void draw_tile(Bitmap& target, const Tile& tile, const Cell& cell, bool lit = true);

} // namespace pmoled::status
