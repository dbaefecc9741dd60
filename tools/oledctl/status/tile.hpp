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
        /// Hours and minutes in large digits.
        Clock,
    };

    Kind kind;
    Icon icon = Icon::None;
    /// A fact shows its label only if there is width to spare, and keeps no height for it. So the
    /// label of a fact must have no letter that hangs below the line.
    Text label = {};
    Text value = {};
    /// The layout keeps room for this text, so that it stands still while the value changes.
    Text widest = value;
    /// This takes the place of the value where there is room.
    Text long_value = {};
    /// The tile is understood without the icon, which then goes before the label does.
    bool icon_is_optional = false;
    /// The tile stays beside or below the one before it, on the same page.
    bool follows_closely = false;
    /// A meter has one percentage. A graph has many, the oldest first.
    std::vector<uint8_t> percents = {};

    bool operator==(const Tile&) const = default;
};

/// A panel narrower than this has icons above wrapped text rather than before it, and centres it.
inline constexpr int narrow_width = 56;

/// The space between the edge of a warning's band and its words.
inline constexpr int band_padding = 2;

/// The sizes, in pixels, that go together on one screen.
struct Style {
    /// The style is not used in an area that is narrower.
    int least_width;
    Face heading;
    Face body;
    int meters_in_a_row = 1;
    int bar_height = 3;
    int row_gap = 3;
    /// The style is so cramped that it is only for an area too low for a line under the heading.
    bool only_for_low_panels = false;
};

/// How a tile is drawn in the room that it has.
struct TileShape {
    Face face = Face::Tiny;
    bool icon = false;
    bool label = false;
    /// The icon or label is above the value rather than before it.
    bool stacked = false;
    /// Label and value share a line that is too short for them, and either may end in "…".
    bool shortened = false;
    /// The room cannot hold one of its characters, so only "…" is drawn.
    bool too_large = false;
    int value_lines = 1;
    /// How far accents and tall scripts reach above the capitals of the value's line.
    int rise = 0;
    int bar_height = 0;
    /// The least room that the tile needs in this shape.
    Size size = {};
    /// A tile that grows if its page has height to spare grows as far as this.
    int most_height = 0;
};

/// The largest and fullest way to draw a tile within `room`.
TileShape shape_tile(const Tile& tile, const Style& style, Size room);

/// Where a tile goes on its page.
struct Cell {
    /// Spread puts the label at the left edge and the value at the right.
    enum class Align { Left, Centre, Right, Spread };

    TileShape shape;
    int page = 0;
    int x = 0;
    int y = 0;
    Size size = {};
    Align align = Align::Left;
};

/// With `lit` false, this erases what the same call drew with it true.
void draw_tile(Bitmap& target, const Tile& tile, const Cell& cell, bool lit = true);

} // namespace pmoled::status
