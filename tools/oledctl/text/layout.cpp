// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/text/layout.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <new>

namespace pmoled {
namespace {

constexpr int tab_columns = 8;

// A character with its accents, which wrapping never parts.
struct Cell {
    std::vector<const Glyph*> glyphs;
    int width = 0;
    bool space = false;
    bool tab = false;
    bool break_after = false;
};

struct Row {
    struct Placed {
        const Glyph* glyph;
        int x;
    };
    std::vector<Placed> glyphs;
    int width = 0;
};

// Composes accents, since a font's own é looks better than an e with an accent laid over it. With
// `compatible`, takes a character apart instead, as far as it goes.
std::u32string normalized(std::u32string_view text, bool compatible) {
    std::vector<utf8proc_uint8_t> utf8(4 * text.size() + 1);
    size_t size = 0;
    for (const char32_t c : text)
        size += utf8proc_encode_char(static_cast<utf8proc_int32_t>(c), &utf8[size]);
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> mapped(
        (compatible ? utf8proc_NFKD : utf8proc_NFC)(utf8.data()), std::free);
    if (!mapped)
        throw std::bad_alloc();
    std::u32string result;
    for (const utf8proc_uint8_t* next = mapped.get(); *next;) {
        utf8proc_int32_t c = 0;
        next += utf8proc_iterate(next, -1, &c);
        result += static_cast<char32_t>(c);
    }
    return result;
}

class LineLayout {
public:
    LineLayout(Font& font, int width, bool wrap, TextPage& page)
        : font_(font), width_(width), wrap_(wrap), page_(page) {}

    std::vector<Row> rows_of(std::u32string_view line) {
        cells_.clear();
        for (const char32_t c : normalized(line, false))
            if (!add(c))
                substitute(c);
        std::vector<Row> rows;
        size_t next = 0;
        do {
            const size_t end = end_of_row(next);
            rows.push_back(place(next, end));
            for (next = end; next < cells_.size() && cells_[next].space;)
                ++next;
        } while (wrap_ && next < cells_.size());
        return rows;
    }

private:
    int space_width() {
        const Glyph* space = font_.find(' ');
        return std::max(1, space ? space->advance : font_.height() / 2);
    }

    // False if the font lacks it.
    bool add(char32_t c) {
        const utf8proc_property_t& property = *utf8proc_get_property(static_cast<int32_t>(c));
        if (property.ignorable || property.category == UTF8PROC_CATEGORY_CF) {
            if (c == U'\u200b' && !cells_.empty())
                cells_.back().break_after = true;
            return true;
        }
        const Glyph* glyph = font_.find(c);
        if (c == '\t' || property.category == UTF8PROC_CATEGORY_ZS) {
            const bool breaks = c != U'\u00a0' && c != U'\u2007' && c != U'\u202f';
            cells_.push_back(
                {{}, glyph ? glyph->advance : space_width(), breaks, c == '\t', breaks});
            return true;
        }
        if (!glyph)
            return false;
        if (property.category == UTF8PROC_CATEGORY_MN && !cells_.empty()) {
            cells_.back().glyphs.push_back(glyph);
            return true;
        }
        // A hyphen that starts a word is a minus sign. Wide scripts have no spaces to break at.
        const bool hyphen = property.category == UTF8PROC_CATEGORY_PD && !cells_.empty() &&
                            !cells_.back().break_after;
        cells_.push_back(
            {{glyph}, glyph->advance, false, false, hyphen || property.charwidth == 2});
        return true;
    }

    // A letter and its accents apart are better than a box.
    void substitute(char32_t c) {
        for (const char32_t part : normalized({&c, 1}, true)) {
            if (add(part))
                continue;
            if (!page_.missing && c != U'\ufffd')
                page_.missing = c;
            if (utf8proc_category(static_cast<int32_t>(part)) == UTF8PROC_CATEGORY_MN)
                continue;
            if (!add(U'\ufffd'))
                add('?');
            return;
        }
    }

    int after(const Cell& cell, int x) {
        if (!cell.tab)
            return x + cell.width;
        const int stop = tab_columns * space_width();
        return (x / stop + 1) * stop;
    }

    size_t end_of_row(size_t begin) {
        size_t last_break = begin;
        bool has_text = false;
        int x = 0;
        for (size_t i = begin; i < cells_.size(); ++i) {
            x = std::min(width_ + 1, after(cells_[i], x));
            if (x > width_ && !cells_[i].space) {
                if (wrap_ && last_break > begin)
                    return last_break;
                page_.splits_word = true;
                return std::max(i, begin + 1);
            }
            has_text |= !cells_[i].space;
            if (cells_[i].break_after && has_text)
                last_break = i + 1;
        }
        return cells_.size();
    }

    Row place(size_t begin, size_t end) {
        Row row;
        int x = 0;
        for (size_t i = begin; i < end; ++i) {
            const Cell& cell = cells_[i];
            // Accents of cell fonts fill a cell; those of other fonts reach back over the letter.
            for (const Glyph* glyph : cell.glyphs)
                row.glyphs.push_back({glyph, glyph->advance ? x : x + cell.width});
            x = std::min(after(cell, x), 2 * width_);
            if (!cell.space)
                row.width = x;
        }
        return row;
    }

    Font& font_;
    int width_;
    bool wrap_;
    TextPage& page_;
    std::vector<Cell> cells_;
};

int offset(Align align, int room) {
    return align == Align::Start ? 0 : align == Align::Middle ? room / 2 : room;
}

} // namespace

TextPage render_text(const std::vector<std::u32string_view>& lines, Font& font, Size size,
                     const TextStyle& style) {
    TextPage page{Bitmap(size)};
    LineLayout layout(font, size.width, style.wrap, page);
    const size_t capacity = std::max(1, size.height / font.height());

    // Only as many lines are laid out as can show, which keeps a long log cheap.
    std::deque<Row> rows;
    size_t done = 0;
    for (; done < lines.size() && rows.size() < capacity; ++done) {
        const std::vector<Row> more =
            layout.rows_of(lines[style.keep_end ? lines.size() - 1 - done : done]);
        rows.insert(style.keep_end ? rows.begin() : rows.end(), more.begin(), more.end());
    }
    page.overflows = done < lines.size() || rows.size() > capacity || font.height() > size.height;
    while (rows.size() > capacity)
        style.keep_end ? rows.pop_front() : rows.pop_back();

    const int used_height = static_cast<int>(rows.size()) * font.height();
    int y = offset(style.vertical, size.height - used_height);
    for (const Row& row : rows) {
        const int left = offset(style.horizontal, size.width - row.width);
        for (const auto [glyph, x] : row.glyphs)
            page.bitmap.stamp(glyph->bitmap, left + x + glyph->x, y + glyph->y);
        y += font.height();
    }
    return page;
}

} // namespace pmoled
