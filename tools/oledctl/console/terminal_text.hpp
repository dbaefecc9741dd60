// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace pmoled {

/// What a virtual terminal shows at one moment.
struct TerminalText {
    struct Cell {
        char32_t character = ' ';
        /// Numbered as in core/pixels/text_colors.h.
        uint8_t color = 7;
        uint8_t background = 0;

        bool operator==(const Cell&) const = default;
    };
    struct Place {
        int column = 0;
        int row = 0;

        bool operator==(const Place&) const = default;
    };

    int columns = 0;
    int rows = 0;
    Place cursor;
    std::vector<Cell> cells;

    /// Beyond the edges, the cells are blank.
    Cell at(int column, int row) const {
        const bool inside = column >= 0 && column < columns && row >= 0 && row < rows;
        return inside ? cells[row * columns + column] : Cell{};
    }

    std::span<const Cell> row(int number) const {
        return std::span(cells).subspan(size_t{1} * number * columns, columns);
    }

    /// The characters of a row from column `first` to just before `end`.
    std::u32string words(int row, int first, int end) const {
        std::u32string text;
        for (int column = first; column < end; column++)
            text += at(column, row).character;
        return text;
    }
    std::u32string line(int row) const { return words(row, 0, columns); }
};

} // namespace pmoled
