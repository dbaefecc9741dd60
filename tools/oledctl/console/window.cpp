// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/window.hpp"

#include "oledctl/console/repertoire.hpp"

#include <algorithm>
#include <utility>

#include <utf8proc.h>

extern "C" {
#include "core/pixels/text_colors.h"
}

namespace pmoled {
namespace {

/// A stretch of one row with text on a background of its own, which is how programs mark things.
struct Highlight {
    int row;
    int first;
    /// The column after its last.
    int end;
    std::u32string words;

    int first_word() const { return first + static_cast<int>(words.find_first_not_of(' ')); }
    int last_letter() const { return first + static_cast<int>(words.find_last_not_of(' ')); }
    /// A bar starts at the edge and spans most of an 80-column screen, as a title does.
    bool is_bar() const { return first == 0 && end >= 60; }
    /// Some programs put the cursor just beside their chosen item.
    bool has(TerminalText::Place place) const {
        return place.row == row && place.column >= first - 1 && place.column <= end;
    }
    bool operator==(const Highlight&) const = default;
};

using Highlights = std::vector<Highlight>;

bool is_blank(const std::u32string& text) {
    return text.find_first_not_of(' ') == text.npos;
}

/// Scroll bars and check boxes have backgrounds of their own too, but no letters or digits.
bool has_letters(const std::u32string& text) {
    return std::ranges::any_of(text, [](char32_t character) {
        const auto kind = utf8proc_category(static_cast<int32_t>(character));
        return kind >= UTF8PROC_CATEGORY_LU && kind <= UTF8PROC_CATEGORY_NO;
    });
}

/// From top to bottom. A dialog's box is none, as its background goes on in the next row.
Highlights highlights_in(const TerminalText& text) {
    Highlights found;
    for (int row = 0; row < text.rows; row++) {
        const std::span<const TerminalText::Cell> cells = text.row(row);
        for (int first = 0, end = 0; first < text.columns; first = end) {
            const uint8_t background = cells[first].background;
            while (end < text.columns && cells[end].background == background)
                end++;
            const auto goes_on_in = [&](int other_row) {
                return text.at(first, other_row).background == background &&
                       text.at(end - 1, other_row).background == background;
            };
            if (!background || goes_on_in(row - 1) || goes_on_in(row + 1))
                continue;
            if (std::u32string words = text.words(row, first, end); has_letters(words))
                found.push_back({row, first, end, std::move(words)});
        }
    }
    return found;
}

/// A table has one bar, which is neither a title nor a prompt, and the cursor lies idle below it.
const Highlight* table_heading(const TerminalText& text, const Highlights& highlights) {
    const auto bar = std::ranges::find_if(highlights, &Highlight::is_bar);
    const bool found = std::ranges::count_if(highlights, &Highlight::is_bar) == 1 && bar->row > 0 &&
                       bar->row < text.cursor.row;
    return found ? &*bar : nullptr;
}

/// Whether anything has changed in the rows above that one.
bool changed_above(const TerminalText& before, const TerminalText& now, int row) {
    while (row-- > 0)
        if (before.line(row) != now.line(row))
            return true;
    return false;
}

/// The item that has just been chosen, if any.
const Highlight* newly_chosen(const TerminalText& before, const TerminalText& now,
                              const Highlights& highlights) {
    if (highlights.empty())
        return nullptr;
    const Highlights old = highlights_in(before);
    const auto has_cursor = [&](const Highlight& item) { return item.has(now.cursor); };
    // A cursor in a prompt's bar, or one that moves outside all items, is being typed at.
    const auto under_cursor = std::ranges::find_if(highlights, has_cursor);
    const bool is_outside = under_cursor == highlights.end();
    if (is_outside ? now.cursor != before.cursor : under_cursor->is_bar())
        return nullptr;

    for (const Highlight& item : highlights) {
        if (item.is_bar() || std::ranges::count(old, item))
            continue;
        // A new menu's button may be drawn after its list, and the list matters more.
        const bool just_drawn = before.words(item.row, item.first, item.end) != item.words &&
                                std::ranges::none_of(old, has_cursor);
        if (has_cursor(item) && just_drawn)
            return &*std::ranges::find_if_not(highlights, &Highlight::is_bar);
        return &item;
    }
    // An item that stays marked while a button is chosen is chosen again when the cursor returns.
    return is_outside || under_cursor->has(before.cursor) ? nullptr : &*under_cursor;
}

} // namespace

TerminalWindow::TerminalWindow(ConsoleFont font, Size panel)
    : font_(std::move(font)), places_(font_.places()), panel_(panel),
      columns_(panel.width / static_cast<int>(font_.width)),
      rows_(panel.height / static_cast<int>(font_.height)) {}

void TerminalWindow::move_to(TerminalText::Place corner) {
    corner_ = {std::clamp(corner.column, 0, std::max(0, text_.columns - columns_)),
               std::clamp(corner.row, 0, std::max(0, text_.rows - rows_))};
}

/// Moves as little as shows the cursor, the rows of text next to it, and as much as fits of the
/// line or the field that is being typed in.
void TerminalWindow::reveal_cursor() {
    const auto [column, row] = text_.cursor;
    int first = column;
    while (first > 0 && column - first < columns_ - 1 &&
           text_.at(first - 1, row).background == text_.at(column, row).background)
        first--;
    const int above = rows_ > 2, below = rows_ > 2 && !is_blank(text_.line(row + 1));
    move_to({std::min(std::max(corner_.column, column + 1 - columns_), first),
             std::min(std::max(corner_.row, row + below + 1 - rows_), row - above)});
}

void TerminalWindow::follow(TerminalText text) {
    const TerminalText before = std::exchange(text_, std::move(text));
    const Highlights highlights = highlights_in(text_);
    const bool cursor_moved = text_.cursor != before.cursor || text_.columns != before.columns;

    // A table is live while its summary changes. Once its program has ended, it only scrolls away.
    const Highlight* heading = table_heading(text_, highlights);
    const bool was_on_table = std::exchange(table_row_, -1) >= 0;
    if (heading) {
        const Highlights old = highlights_in(before);
        const bool stayed = std::ranges::count(old, *heading);
        const bool is_new = !std::ranges::count(old, heading->words, &Highlight::words);
        if (is_new || (stayed && changed_above(before, text_, heading->row)) ||
            (stayed && was_on_table && !cursor_moved)) {
            table_row_ = heading->row;
            // The names are in the last column, and are longer than its heading.
            return move_to({heading->last_letter() + 5 - columns_, heading->row});
        }
    }

    if (const Highlight* item = newly_chosen(before, text_, highlights)) {
        // The items above and below start in the same column, and may be longer.
        move_to({item->first_word() - 1, item->row - (rows_ - 1) / 2});
        if (item->has(text_.cursor) && text_.cursor.column >= corner_.column + columns_)
            reveal_cursor();
    } else if (cursor_moved || was_on_table) {
        reveal_cursor();
    } else {
        move_to(corner_);
    }
}

std::optional<uint16_t> TerminalWindow::glyph_for(char32_t character) const {
    if (const auto found = places_.find(character); found != places_.end())
        return found->second;
    for (const char32_t other : stand_ins(character) + U"\ufffd?")
        if (const auto found = places_.find(other); found != places_.end() && character != ' ')
            return found->second;
    return {};
}

Bitmap TerminalWindow::picture() const {
    Bitmap picture(panel_);
    const int width = static_cast<int>(font_.width), height = static_cast<int>(font_.height);
    for (int row = 0; row < rows_; row++) {
        for (int column = 0; column < columns_; column++) {
            const TerminalText::Place place{corner_.column + column, corner_.row + row};
            const TerminalText::Cell cell = text_.at(place.column, place.row);
            const int x = column * width, y = row * height;
            if (pmoled_background_is_lit(cell.background))
                picture.fill(x, y, {width, height});
            if (const std::optional<uint16_t> glyph = glyph_for(cell.character))
                picture.stamp(font_.bitmap(*glyph), x, y,
                              pmoled_text_is_lit(cell.color, cell.background));
            // The cursor is an underline. It does not blink, so that nothing has to wake for it.
            if (text_.rows && place == text_.cursor)
                picture.invert(x, y + height - 1, {width, 1});
            // Glyphs have no margin on their left, so a highlight borrows one from a blank cell.
            const TerminalText::Cell previous = text_.at(place.column - 1, place.row);
            if (previous.character == ' ' && previous.background != cell.background)
                picture.fill(x - 1, y, {1, height}, pmoled_background_is_lit(cell.background));
        }
    }
    return picture;
}

} // namespace pmoled
