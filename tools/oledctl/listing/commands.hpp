// SPDX-License-Identifier: GPL-2.0-only
// What a listing's bytes mean to one chip.
#pragma once

#include "oledctl/listing/sequence.hpp"
#include "oledctl/setup/panel_entry.hpp"

#include <map>

namespace pmoled::listing {

struct ChipCommand {
    int line;
    /// Such as "D5 80".
    std::string bytes;
    std::string meaning;
    /// No parameter can make the driver do the same.
    bool unaccounted = false;
};

/// A stretch of the chip's columns.
struct Columns {
    int first;
    int count;

    bool operator==(const Columns&) const = default;
};

/// The registers that say where the glass is. Each is empty if the listing leaves it alone.
struct Geometry {
    std::optional<bool> segments_remapped;
    std::optional<bool> scan_reversed;
    std::optional<int> lines;
    std::optional<int> line_offset;
    int start_line = 0;
    /// Where the column pointer is left for drawing.
    int column = 0;
    std::optional<Columns> window;
    /// For each page, where a picture was first written to it.
    std::map<int, Columns> drawn;
};

struct Decoded {
    /// Once drawing has begun, only the commands that are new and not about the address.
    std::vector<ChipCommand> commands;
    /// The panel's row, with the listing's drive settings.
    pmoled_panel panel;
    bool sets_pump = false;
    Geometry geometry;
};

/// `given` names the panel. A setting that it has is not taken from the listing.
Decoded decode(const std::vector<Byte>& bytes, const PanelEntry& given);

} // namespace pmoled::listing
