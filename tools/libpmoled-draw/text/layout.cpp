// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/layout.hpp"

#include "libpmoled-draw/text/direction.hpp"
#include "libpmoled-draw/text/line_break.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <new>

namespace pmoled {
namespace {

constexpr int tab_columns = 8;
// Room for the longest line that a Terminal keeps, in the largest fixed font.
constexpr int max_marquee_width = 1 << 20;

// A character with its accents, which wrapping never parts.
struct Cell {
    std::vector<const Glyph*> glyphs;
    int width = 0;
    bool space = false;
    bool tab = false;
    bool break_after = false;
    int8_t direction_level = 0;
};

struct Row {
    struct Placed {
        const Glyph* glyph;
        int x;
    };
    std::vector<Placed> glyphs;
    int width = 0;
    // Borrowed glyphs may make the row taller than the font, and push its line down.
    int height = 0;
    int line_y = 0;
    bool right_to_left = false;

    void draw(Bitmap& bitmap, int left, int top) const {
        for (const auto [glyph, x] : glyphs)
            bitmap.stamp(glyph->bitmap, left + x + glyph->x, top + line_y + glyph->y);
    }
};

// From Devanagari to Sinhala; Tibetan and Myanmar; Khmer.
bool needs_shaping(char32_t c) {
    return (c >= 0x900 && c < 0xe00) || (c >= 0xf00 && c < 0x10a0) || (c >= 0x1780 && c < 0x1800);
}

bool is_joined_arabic(char32_t c) {
    return (c >= 0xfb50 && c < 0xfe00) || (c >= 0xfe70 && c < 0xff00);
}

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
        const DirectedLine directed = resolve_directions(normalized(line, false));
        for (size_t i = 0; i < directed.text.size(); ++i) {
            const size_t first_new = cells_.size();
            if (!add(directed.text[i], font_.find(directed.text[i])))
                add_missing(directed.text[i]);
            for (size_t cell = first_new; cell < cells_.size(); ++cell)
                cells_[cell].direction_level = directed.levels[i];
            page_.lacks_shaping |= needs_shaping(directed.text[i]);
        }
        std::vector<Row> rows;
        size_t next = 0;
        do {
            const LineBreak row = break_row(next);
            rows.push_back(place(next, row.end, directed.right_to_left));
            page_.splits_word |= row.splits_word;
            next = row.next;
        } while (wrap_ && next < cells_.size());
        return rows;
    }

private:
    int space_width() {
        const Glyph* space = font_.find(' ');
        return std::max(1, space ? space->advance : font_.height() / 2);
    }

    // False if it needs a glyph, and has none.
    bool add(char32_t c, const Glyph* glyph) {
        const utf8proc_property_t& property = *utf8proc_get_property(static_cast<int32_t>(c));
        const bool skin_tone = c >= 0x1f3fb && c <= 0x1f3ff;
        if (property.ignorable || property.category == UTF8PROC_CATEGORY_CF || skin_tone) {
            if (c == U'\u200b' && !cells_.empty())
                cells_.back().break_after = true;
            return true;
        }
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

    const Glyph* find_anywhere(char32_t c) {
        const Glyph* glyph = font_.find(c);
        return glyph ? glyph : font_.borrow(c);
    }

    // The font's own "m" and "2" look better than another font's square metre sign. Failing both,
    // a letter and its accents apart are better than a box.
    void add_missing(char32_t c) {
        const std::u32string parts = normalized({&c, 1}, true);
        const bool font_has_parts =
            !is_joined_arabic(c) && std::all_of(parts.begin(), parts.end(),
                                                [&](char32_t part) { return font_.find(part); });
        if (!font_has_parts && add(c, font_.borrow(c)))
            return;
        for (const char32_t part : parts) {
            if (add(part, find_anywhere(part)))
                continue;
            if (!page_.missing && c != U'\ufffd')
                page_.missing = c;
            if (utf8proc_category(static_cast<int32_t>(part)) == UTF8PROC_CATEGORY_MN)
                continue;
            if (!add(U'\ufffd', font_.find(U'\ufffd')))
                add('?', find_anywhere('?'));
            return;
        }
    }

    int after(const Cell& cell, int x) {
        if (!cell.tab)
            return x + cell.width;
        const int stop = tab_columns * space_width();
        return (x / stop + 1) * stop;
    }

    LineBreak break_row(size_t begin) {
        int x = 0;
        const auto fits = [&](size_t i) {
            x = std::min(width_ + 1, after(cells_[i], x));
            return x <= width_;
        };
        return break_line(
            begin, cells_.size(), fits, [&](size_t i) { return cells_[i].space; },
            [&](size_t i) { return wrap_ && cells_[i].break_after; });
    }

    Row place(size_t begin, size_t end, bool right_to_left) {
        std::vector<int8_t> levels;
        for (size_t i = begin; i < end; ++i)
            levels.push_back(cells_[i].direction_level);
        Row row{.glyphs = {}, .right_to_left = right_to_left};
        int top = 0;
        int bottom = font_.height();
        int x = 0;
        for (const int i : left_to_right_order(std::move(levels), right_to_left)) {
            const Cell& cell = cells_[begin + i];
            // Accents of cell fonts fill a cell; those of other fonts reach back over the letter.
            for (const Glyph* glyph : cell.glyphs) {
                const bool backwards = cell.direction_level % 2;
                row.glyphs.push_back({glyph, glyph->advance || backwards ? x : x + cell.width});
                if (glyph->borrowed) {
                    top = std::min(top, glyph->y);
                    bottom = std::max(bottom, glyph->y + glyph->bitmap.height());
                }
            }
            x = std::min(after(cell, x), 2 * width_);
        }
        row.width = x;
        row.height = bottom - top;
        row.line_y = -top;
        return row;
    }

    Font& font_;
    int width_;
    bool wrap_;
    TextPage& page_;
    std::vector<Cell> cells_;
};

int offset(Align align, int room, bool right_to_left = false) {
    if (align == Align::ByDirection)
        return right_to_left ? room : 0;
    return align == Align::Start ? 0 : align == Align::Middle ? room / 2 : room;
}

} // namespace

TextPage render_text(const std::vector<std::u32string_view>& lines, Font& font, Size size,
                     const TextStyle& style) {
    TextPage page{Bitmap(size)};
    LineLayout layout(font, style.marquee ? max_marquee_width : size.width,
                      style.wrap && !style.marquee, page);

    // Only as many lines are laid out as can show, which keeps a long log cheap.
    std::deque<Row> rows;
    int used_height = 0;
    size_t done = 0;
    for (; done < lines.size() && (done == 0 || used_height + font.height() <= size.height);
         ++done) {
        const std::vector<Row> more =
            layout.rows_of(lines[style.keep_end ? lines.size() - 1 - done : done]);
        rows.insert(style.keep_end ? rows.begin() : rows.end(), more.begin(), more.end());
        for (const Row& row : more)
            used_height += row.height;
    }
    page.overflows = done < lines.size() || std::max(used_height, font.height()) > size.height;
    while (rows.size() > 1 && used_height > size.height) {
        used_height -= (style.keep_end ? rows.front() : rows.back()).height;
        style.keep_end ? rows.pop_front() : rows.pop_back();
    }

    int y = offset(style.vertical, size.height - used_height);
    for (const Row& row : rows) {
        if (style.marquee && row.width > size.width) {
            page.long_lines.push_back(
                {Bitmap({row.width, row.height}), y, row.right_to_left, row.line_y});
            row.draw(page.long_lines.back().bitmap, 0, 0);
        } else {
            row.draw(page.bitmap,
                     offset(style.horizontal, size.width - row.width, row.right_to_left), y);
        }
        y += row.height;
    }
    return page;
}

// The fixed fonts differ in shape, so a size that fits says nothing of the smaller ones.
TextPage render_largest(const std::vector<std::u32string_view>& lines, Font* font, Size size,
                        const TextStyle& style, int max_height) {
    const int rows = static_cast<int>(std::max<size_t>(1, lines.size()));
    std::optional<Font> fixed;
    for (int height = std::max(Font::min_height, std::min(max_height, size.height / rows));;) {
        if (font)
            font->resize(height);
        Font& tried = font ? *font : fixed.emplace(Font::fixed(height));
        TextPage page = render_text(lines, tried, size, style);
        height = std::min(height, tried.height()) - 1;
        if ((!page.overflows && !page.splits_word) || height < Font::min_height)
            return page;
    }
}

} // namespace pmoled
