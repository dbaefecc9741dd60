// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/cells.hpp"

#include "libpmoled-draw/text/direction.hpp"
#include "libpmoled-draw/text/legibility.hpp"
#include "libpmoled-draw/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>

namespace pmoled {
namespace {

const utf8proc_property_t& property_of(char32_t c) {
    return *utf8proc_get_property(static_cast<int32_t>(c));
}

bool is_joiner(char32_t c) {
    return c == U'\u200c' || c == U'\u200d';
}

bool is_blank(char32_t c) {
    return c < 0x80 ? c == ' ' || c == '\t' : property_of(c).category == UTF8PROC_CATEGORY_ZS;
}

// Controls of direction and style, an emoji's skin tone, and the key round a digit.
bool is_not_drawn(char32_t c) {
    const utf8proc_property_t& property = property_of(c);
    return property.ignorable || property.category == UTF8PROC_CATEGORY_CF ||
           (c >= 0x1f3fb && c <= 0x1f3ff) || c == U'\u20e3';
}

// Unicode's own limit for "stream-safe" text. Composing and shaping take time by the square of the
// number of marks on a letter.
constexpr size_t most_marks_on_a_letter = 30;

// Joiners count as marks, and other characters that are not drawn do not end a letter.
std::u32string without_excess_marks(std::u32string_view line) {
    std::u32string text(line);
    size_t kept = 0, marks = 0;
    for (const char32_t c : line) {
        const bool is_mark = c >= 0x300 && (kind_of(c) == 'M' || is_joiner(c));
        if (is_mark && ++marks > most_marks_on_a_letter)
            continue;
        if (!is_mark && marks > 0 && !is_not_drawn(c))
            marks = 0;
        text[kept++] = c;
    }
    text.resize(kept);
    return text;
}

// From Hebrew to the last scripts of Asia. Their glyphs must meet, or stand on one another, just
// where the font's designer put them. Other text looks more even when spaced in whole pixels.
bool needs_exact_places(char32_t c) {
    return c >= 0x590 && c < 0x1d00;
}

class CellMaker {
public:
    CellMaker(FontSet& fonts, Strike& own) : fonts_(fonts), own_(own) {}

    CellLine make(std::u32string_view line) {
        read(line);
        line_.cells.reserve(letters_.size());
        line_.glyphs.reserve(letters_.size());
        for (size_t at = 0; at < letters_.size();)
            at = choose_font(at);
        for (size_t begin = 0, end = 0; begin < letters_.size(); begin = end) {
            const Setting& first = settings_[begin];
            while (end < letters_.size() && settings_[end].strike == first.strike &&
                   settings_[end].level == first.level)
                ++end;
            if (Shaper* shaper = first.strike ? first.strike->typeface.shaper() : nullptr) {
                end = shaper->end_of_script(letters_, begin, end);
                add_shaped(*shaper, begin, end);
            } else {
                for (size_t i = begin; i < end; ++i)
                    add_unshaped(i);
            }
        }
        return std::move(line_);
    }

private:
    struct Setting {
        int8_t level;
        // Null for a tab, and for what no font has.
        Strike* strike = nullptr;
        // A space of no width follows.
        bool may_break = false;
    };

    // The font's own "m" and "2" look better than another font's square metre sign.
    std::u32string own_spelling(char32_t c) {
        if (is_blank(c) || is_joiner(c) || is_arabic(c) || own_.find(c))
            return {};
        const std::u32string parts = decomposed(c, true);
        const auto serves = [&](char32_t part) { return kind_of(part) != 'M' && own_.find(part); };
        return std::all_of(parts.begin(), parts.end(), serves) ? parts : U"";
    }

    void read(std::u32string_view line) {
        const std::u32string text = composed(without_excess_marks(line));
        const DirectedLine directed = resolve_directions(text);
        line_.right_to_left = directed.right_to_left;
        letters_.reserve(text.size());
        forms_.reserve(text.size());
        settings_.reserve(text.size());
        // The characters from here on are drawn as they are, and have not been copied yet.
        size_t plain = 0;
        const auto copy_up_to = [&](size_t end) {
            letters_.append(text, plain, end - plain);
            forms_.append(directed.forms, plain, end - plain);
            for (; plain < end; ++plain)
                settings_.push_back({directed.levels[plain]});
        };
        for (size_t i = 0; i < text.size(); ++i) {
            const char32_t c = text[i];
            if (c < 0x80)
                continue;
            const bool left_out =
                is_not_drawn(c) && (!is_joiner(c) || (letters_.empty() && plain == i));
            const std::u32string parts = left_out ? U"" : own_spelling(c);
            if (!left_out && parts.empty())
                continue;
            copy_up_to(i);
            ++plain;
            if (c == U'\u200b' && !settings_.empty())
                settings_.back().may_break = true;
            letters_ += parts;
            forms_ += parts;
            settings_.resize(letters_.size(), {directed.levels[i]});
        }
        copy_up_to(text.size());
    }

    // The end of the character at `at` with its marks.
    size_t end_of_letter(size_t at) const {
        do
            ++at;
        while (at < letters_.size() && letters_[at] >= 0x300 &&
               (kind_of(letters_[at]) == 'M' || is_joiner(letters_[at])));
        return at;
    }

    // The end of the words of one script that start at `at`, if their letters join or stack.
    size_t end_of_words(size_t at) const {
        const char32_t first = letters_[at];
        const auto belongs = [&](char32_t c) {
            return is_arabic(first) ? is_arabic(c) : prefers_outlines(c) && c / 128 == first / 128;
        };
        size_t end = at;
        for (; at < letters_.size() && (belongs(letters_[at]) || letters_[at] == ' ');
             at = end_of_letter(at))
            if (letters_[at] != ' ')
                end = end_of_letter(at);
        return end;
    }

    bool set_in_one_font(size_t begin, size_t end) {
        const TextPiece piece{std::u32string_view(letters_).substr(begin, end - begin),
                              std::u32string_view(forms_).substr(begin, end - begin),
                              settings_[begin].level % 2 != 0};
        const FontChoice choice = fonts_.choose(own_, piece);
        if (!choice.strike)
            return false;
        if (!choice.is_clear && !line_.unclear)
            line_.unclear = letters_[begin];
        for (size_t i = begin; i < end; ++i)
            settings_[i].strike =
                choice.strike->find(' ') || letters_[i] != ' ' ? choice.strike : nullptr;
        return true;
    }

    // Finds a font for the characters from `at` on, and returns where the next ones start.
    size_t choose_font(size_t at) {
        const char32_t c = letters_[at];
        const size_t end = end_of_letter(at);
        if (is_blank(c) || (c < 0x80 && end == at + 1 && own_.find(forms_[at]))) {
            settings_[at].strike = c != '\t' && own_.find(forms_[at]) ? &own_ : nullptr;
            return at + 1;
        }
        if (at >= mixed_until_ && (is_arabic(c) || prefers_outlines(c))) {
            mixed_until_ = end_of_words(at);
            if (set_in_one_font(at, mixed_until_))
                return mixed_until_;
        }
        if (!set_in_one_font(at, end))
            for (size_t i = at; i < end; ++i)
                set_alone(i);
        return end;
    }

    void set_alone(size_t at) {
        const char32_t c = letters_[at];
        if (is_joiner(c) || set_in_one_font(at, at + 1))
            return;
        if (!line_.missing && c != U'\ufffd')
            line_.missing = c;
        if (is_accent(c))
            return;
        // A letter without its accent, or not joined, is better than a box.
        const char32_t box = own_.find(U'\ufffd') ? U'\ufffd' : U'?';
        for (const char32_t stand_in : {decomposed(c).front(), box}) {
            letters_[at] = forms_[at] = stand_in;
            if (set_in_one_font(at, at + 1))
                return;
        }
    }

    Cell& start_cell(size_t at) {
        const char32_t c = letters_[at];
        const utf8proc_property_t& property = property_of(c);
        const bool space = is_blank(c) && c != U'\u00a0' && c != U'\u2007' && c != U'\u202f';
        // A hyphen that starts a word is a minus sign. Wide scripts have no spaces to break at.
        const bool hyphen = property.category == UTF8PROC_CATEGORY_PD && at > 0 &&
                            !is_blank(letters_[at - 1]) &&
                            property_of(letters_[at - 1]).category != UTF8PROC_CATEGORY_PD;
        const bool may_break = settings_[end_of_letter(at) - 1].may_break;
        line_.cells.push_back(
            {.first_glyph = line_.glyphs.size(),
             .space = space,
             .tab = c == '\t',
             .break_after = space || hyphen || may_break || property.charwidth == 2,
             .direction_level = settings_[at].level});
        return line_.cells.back();
    }

    // Adds a glyph of the character at `at` to the last cell, with its pen x subpixels into the
    // cell and `up` pixels above the baseline.
    void place(const Glyph& glyph, size_t at, int x, int up = 0) {
        Cell& cell = line_.cells.back();
        const char32_t c = letters_[at];
        const bool borrowed = settings_[at].strike != &own_;
        const int height = glyph.bitmap.height();
        int left = x + glyph.x * subpixels, top = glyph.y - up;
        // Icons are drawn to their edges, and would touch the next letter.
        const bool icon = borrowed && is_private_use(c);
        if (icon) {
            left = std::max(0, left);
            cell.width = std::max(cell.width, left + (glyph.bitmap.width() + 1) * subpixels);
        }
        // For a symbol, a step off the baseline is better than a taller line.
        if (borrowed && (icon || kind_of(c) == 'S') && height <= own_.height)
            top = std::clamp(top, -own_.ascent, own_.height - own_.ascent - height);
        // A smooth font's own signs and plain letters pass its line only by rounding.
        const bool may_be_cut =
            !borrowed && own_.typeface.is_smooth() &&
            (c < 0x80 ? end_of_letter(at) == at + 1 : kind_of(c) != 'L' && kind_of(c) != 'M');
        if (height > 0 && !may_be_cut) {
            cell.ascent = std::max(cell.ascent, -top);
            cell.descent = std::max(cell.descent, top + height);
        }
        line_.glyphs.push_back({&glyph.bitmap, left, top});
        ++cell.glyph_count;
    }

    void add_unshaped(size_t at) {
        Strike* strike = settings_[at].strike;
        const char32_t c = letters_[at];
        if (!strike && is_blank(c))
            start_cell(at).width = space_width(own_);
        if (!strike || forms_[at] == no_form || is_joiner(c))
            return;
        const Glyph* glyph = strike->find(strike->typeface.is_smooth() ? c : forms_[at]);
        if (!glyph)
            return;
        if (is_accent(c) && !line_.cells.empty()) {
            const int advance = line_.cells.back().width;
            return place(*glyph, at, accent_offset(*glyph, advance, settings_[at].level % 2));
        }
        start_cell(at).width = std::max(0, glyph->advance) * subpixels;
        place(*glyph, at, 0);
    }

    void add_shaped(Shaper& shaper, size_t begin, size_t end) {
        Strike& strike = *settings_[begin].strike;
        const bool right_to_left = settings_[begin].level % 2;
        const bool exact = std::any_of(&letters_[begin], &letters_[end], needs_exact_places);
        std::vector<ShapedGlyph> glyphs =
            shaper.shape(letters_, begin, end, right_to_left, strike.size);
        // This puts the clusters in the order of reading, and each one's glyphs stay as they are.
        if (right_to_left)
            std::stable_sort(glyphs.begin(), glyphs.end(),
                             [](const auto& a, const auto& b) { return a.cluster < b.cluster; });
        for (size_t i = 0; i < glyphs.size(); ++i) {
            const ShapedGlyph& shaped = glyphs[i];
            if (i == 0 || shaped.cluster != glyphs[i - 1].cluster)
                start_cell(shaped.cluster);
            const Glyph* glyph = strike.by_index(shaped.index);
            if (!glyph)
                continue;
            const int pen = line_.cells.back().width;
            const int advance = exact || shaped.advance == 0
                                    ? shaped.advance
                                    : (glyph->advance + to_pixels(shaped.kerning)) * subpixels;
            line_.cells.back().width = std::clamp(pen + advance, 0, max_cell_width);
            place(*glyph, shaped.cluster, pen + shaped.x, to_pixels(shaped.y));
        }
    }

    // A font can make any number of glyphs of a letter, and their total width must not overflow.
    static constexpr int max_cell_width = 4096 * subpixels;

    FontSet& fonts_;
    Strike& own_;
    // These three have an element for each character that is drawn.
    std::u32string letters_;
    std::u32string forms_;
    std::vector<Setting> settings_;
    // Up to here, the words have been found to be in no one font.
    size_t mixed_until_ = 0;
    CellLine line_;
};

} // namespace

CellLine make_cells(std::u32string_view line, FontSet& fonts, Strike& own) {
    return CellMaker(fonts, own).make(line);
}

int space_width(Strike& strike) {
    const Glyph* space = strike.find(' ');
    return std::max(1, space ? space->advance : strike.height / 2) * subpixels;
}

} // namespace pmoled
