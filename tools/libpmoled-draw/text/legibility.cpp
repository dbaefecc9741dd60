// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/legibility.hpp"

#include "libpmoled-draw/text/shaper.hpp"
#include "libpmoled-draw/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <bit>

namespace pmoled {
namespace {

// The blocks of the scripts whose letters differ by small marks.
constexpr struct {
    char script;
    char32_t first;
    char32_t last;
} alphabet_blocks[] = {
    {'L', 'A', 0x24f},     {'L', 0x1e00, 0x1eff}, // Latin
    {'G', 0x386, 0x3ce},   {'G', 0x1f00, 0x1fff}, // Greek
    {'C', 0x400, 0x52f},                          // Cyrillic
    {'H', 0x5d0, 0x5ea},                          // Hebrew
    {'K', 0x3041, 0x3096}, {'k', 0x30a1, 0x30fa}, // Hiragana and Katakana
};

constexpr size_t most_on_one_letter = 8;

// These look like another letter of their script in every font.
constexpr std::u32string_view twins = U"ĐƉӀӨө";

// Joined forms of Arabic, each with one that a font may have copied for it: the Persian yeh, which
// has no dots at the end of a word, and lam-alef with a madda or a hamza.
constexpr std::pair<char32_t, char32_t> arabic_copies[] = {
    {0xfbfc, 0xfef1}, {0xfbfd, 0xfef2}, {0xfef5, 0xfefb}, {0xfef6, 0xfefc},
    {0xfef7, 0xfefb}, {0xfef8, 0xfefc}, {0xfef9, 0xfefb}, {0xfefa, 0xfefc},
};

char script_of(char32_t letter) {
    for (const auto& block : alphabet_blocks)
        if (letter >= block.first && letter <= block.last)
            return block.script;
    return 0;
}

bool same_glyph(Strike& strike, char32_t letter, char32_t other) {
    const Glyph* glyph = strike.find(other);
    return glyph && *glyph == *strike.find(letter);
}

// The letter that a character is made from, without its accents.
char32_t base_of(char32_t letter) {
    utf8proc_int32_t parts[4] = {};
    utf8proc_decompose_char(static_cast<int32_t>(letter), parts, 4, UTF8PROC_DECOMPOSE, nullptr);
    return static_cast<char32_t>(parts[0]);
}

int count_lit(const Bitmap& bitmap) {
    int count = 0;
    for (const uint8_t byte : bitmap.bytes())
        count += std::popcount(byte);
    return count;
}

bool overlap(const Glyph& glyph, int x, const Glyph& other, int other_x) {
    const int dx = x + glyph.x - other_x - other.x, dy = glyph.y - other.y;
    Bitmap left_over = other.bitmap;
    left_over.stamp(glyph.bitmap, dx, dy, false);
    return left_over != other.bitmap;
}

} // namespace

bool looks_like_another(Strike& enlarged, char32_t letter) {
    Strike& strike = enlarged.original ? *enlarged.original : enlarged;
    for (const auto& [form, copied] : arabic_copies)
        if (letter == form)
            return same_glyph(strike, letter, copied);
    const char script = letter < 0x80 || kind_of(letter) != 'L' ? 0 : script_of(letter);
    if (!script || twins.find(letter) != twins.npos)
        return false;

    // Of two letters that share a glyph, it is the one's with fewer accents, or else the earlier's.
    const auto rank = [](char32_t c) { return std::pair{decomposed(c).size(), c}; };
    const utf8proc_category_t letter_case = utf8proc_category(static_cast<int32_t>(letter));
    const char32_t base = base_of(letter);
    for (const auto& block : alphabet_blocks) {
        for (char32_t other = block.first; block.script == script && other <= block.last; ++other) {
            // A later letter can be plainer only by having no accent, as Е has beside Ё.
            if ((other >= letter && other != base) ||
                utf8proc_category(static_cast<int32_t>(other)) != letter_case)
                continue;
            // Outlines are slow to render, and lose only accents.
            if (strike.typeface.has_outlines() && base_of(other) != base)
                continue;
            if (same_glyph(strike, letter, other) && rank(other) < rank(letter))
                return true;
        }
    }
    return false;
}

bool accents_collide(Strike& strike, std::u32string_view text, bool right_to_left) {
    // The present letter and its accents so far, each with its pen.
    std::vector<std::pair<const Glyph*, int>> stack;
    for (const char32_t c : text) {
        const Glyph* glyph = strike.find(c);
        if (!is_accent(c) || stack.empty()) {
            stack = {{glyph, 0}};
            continue;
        }
        const int x = accent_offset(*glyph, stack[0].first->advance, right_to_left);
        const auto runs_into = [&](const auto& other) {
            return overlap(*glyph, x, *other.first, other.second);
        };
        if (!glyph->bitmap.width() || stack.size() > most_on_one_letter ||
            std::any_of(stack.begin(), stack.end(), runs_into))
            return true;
        stack.emplace_back(glyph, x);
    }
    return false;
}

bool shaped_marks_hide(Strike& strike, std::u32string_view text, bool right_to_left) {
    if (std::none_of(text.begin(), text.end(), is_accent) || !strike.typeface.shaper())
        return false;
    struct Placed {
        const Bitmap* bitmap;
        int x;
        int y;
        bool is_mark;
    };
    std::vector<Placed> glyphs;
    int64_t pen = 0;
    for (const ShapedGlyph& shaped :
         strike.typeface.shaper()->shape(text, 0, text.size(), right_to_left, strike.size)) {
        if (const Glyph* glyph = strike.by_index(shaped.index))
            glyphs.push_back({&glyph->bitmap, glyph->x + to_pixels(pen + shaped.x),
                              glyph->y - to_pixels(shaped.y), shaped.advance == 0});
        pen += shaped.advance;
    }
    for (size_t i = 0; i < glyphs.size(); ++i) {
        if (!glyphs[i].is_mark)
            continue;
        Bitmap showing = *glyphs[i].bitmap;
        const size_t end = std::min(glyphs.size(), i + most_on_one_letter);
        for (size_t other = i - std::min(i, most_on_one_letter); other < end; ++other)
            if (other != i)
                showing.stamp(*glyphs[other].bitmap, glyphs[other].x - glyphs[i].x,
                              glyphs[other].y - glyphs[i].y, false);
        if (2 * count_lit(showing) < count_lit(*glyphs[i].bitmap))
            return true;
    }
    return false;
}

} // namespace pmoled
