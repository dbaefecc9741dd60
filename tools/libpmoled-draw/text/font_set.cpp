// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/font_set.hpp"

#include "common/file.hpp"
#include "libpmoled-draw/text/direction.hpp"
#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/legibility.hpp"
#include "libpmoled-draw/text/unicode.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <algorithm>
#include <array>

namespace pmoled {
namespace {

constexpr int usual_fixed_height = 10;
// Smaller outlines of icons and unfamiliar scripts cannot be read at one bit a pixel.
constexpr int min_borrowed_em = 14;
constexpr size_t most_remembered_choices = 4096;

// The characters for which a typeface needs a glyph. Spaces can come from anywhere.
std::u32string glyphs_needed(const Typeface& typeface, const TextPiece& piece) {
    std::u32string needed(typeface.is_smooth() ? piece.letters : piece.forms);
    std::erase_if(needed, [](char32_t c) {
        return c == ' ' || c == no_form || c == U'\u200c' || c == U'\u200d';
    });
    return needed;
}

bool draws_clearly(Strike& strike, const std::u32string& text, bool right_to_left) {
    if (strike.typeface.is_smooth() ? shaped_marks_hide(strike, text, right_to_left)
                                    : std::any_of(text.begin(), text.end(), needs_shaping) ||
                                          accents_collide(strike, text, right_to_left))
        return false;
    return std::none_of(text.begin(), text.end(),
                        [&](char32_t c) { return looks_like_another(strike, c); });
}

} // namespace

FontSet::FontSet() : library_(nullptr, FT_Done_FreeType) {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library))
        throw Error("cannot start FreeType");
    library_.reset(library);
}

Typeface& FontSet::open(const std::string& path) {
    std::unique_ptr<Typeface>& typeface = typefaces_[path];
    if (!typeface)
        typeface = std::make_unique<Typeface>(library_.get(), path);
    return *typeface;
}

Typeface* FontSet::open_if_usable(const std::string& path) {
    if (const auto known = typefaces_.find(path); known != typefaces_.end())
        return known->second.get();
    try {
        return &open(path);
    } catch (const Error&) {
        // The next font may do. If none does, the caller is told that the character is missing.
        return nullptr;
    }
}

Typeface& FontSet::open_named(const std::string& name) {
    if (name.find('/') != std::string::npos)
        return open(name);
    // Looking there first spares a search of all the fonts' folders.
    const std::string path =
        exists(x11_font_path(name)) ? x11_font_path(name) : find_font_file(name);
    if (path.empty() && !exists(name))
        throw Error("no font is called '" + name +
                    "'; give a font file, or the name of one under /usr/share/fonts "
                    "without its extension, such as 9x15B");
    return open(path.empty() ? name : path);
}

Typeface& FontSet::default_typeface(int height) {
    const std::string name = best_fixed_font(height).name;
    Typeface*& typeface = defaults_[name];
    if (!typeface)
        typeface = open_if_usable(x11_font_path(name));
    if (!typeface)
        typeface = open_if_usable(find_font_file(name));
    for (const FallbackKind kind :
         {FallbackKind::Outline, FallbackKind::Unifont, FallbackKind::Any}) {
        if (typeface)
            break;
        for (const std::string& path : installed_.files_for('a', height, kind))
            if (!typeface)
                typeface = open_if_usable(path);
    }
    if (!typeface)
        throw Error("no font is installed; install the package xfonts-base");
    return *typeface;
}

Strike& FontSet::strike_of(Typeface* typeface, int height) {
    if (typeface)
        return typeface->with_line_height(height);
    height = height ? height : usual_fixed_height;
    return default_typeface(height).with_line_height(height);
}

std::optional<Size> FontSet::fixed_cell_for(int height) {
    if (selected_)
        return std::nullopt;
    const FixedFont& font = best_fixed_font(height);
    // They all come in one package.
    if (!has_fixed_fonts_)
        has_fixed_fonts_ = exists(x11_font_path(font.name));
    if (!*has_fixed_fonts_)
        return std::nullopt;
    const int factor = enlargement(font.cell.height, height);
    return Size{font.cell.width * factor, font.cell.height * factor};
}

void FontSet::select(const std::string& name, int height) {
    Typeface* typeface = name.empty() ? nullptr : &open_named(name);
    strike_ = &strike_of(typeface, height);
    selected_ = typeface;
}

void FontSet::add_fallback(const std::string& name) {
    fallbacks_.push_back(&open_named(name));
    choices_.clear();
    row_cache_ = {};
}

// Tries `own` and then the other typefaces, best first, as near to its size as can be read.
FontChoice FontSet::search(Strike& own, const TextPiece& piece) {
    FontChoice choice;
    const auto accept = [&](Strike& strike) {
        const std::u32string needed = glyphs_needed(strike.typeface, piece);
        if (!std::all_of(needed.begin(), needed.end(), [&](char32_t c) { return strike.find(c); }))
            return false;
        choice.is_clear = draws_clearly(strike, needed, piece.right_to_left);
        if (choice.is_clear || !choice.strike)
            choice.strike = &strike;
        return choice.is_clear;
    };
    const auto offer = [&](Typeface* typeface) {
        return typeface &&
               accept(typeface->is_smooth()
                          ? typeface->with_em(std::max(min_borrowed_em, own.height * 7 / 8))
                          : typeface->with_line_height(own.height));
    };
    const char32_t first = piece.letters.front();
    const auto offer_kind = [&](FallbackKind kind) {
        return std::ranges::any_of(
            installed_.files_for(first, own.height, kind),
            [&](const std::string& path) { return offer(open_if_usable(path)); });
    };

    using enum FallbackKind;
    const auto kinds = own.typeface.is_smooth() || prefers_outlines(first)
                           ? std::array{Outline, Fixed, Unifont}
                           : std::array{Fixed, Unifont, Outline};
    if (accept(own) || std::ranges::any_of(fallbacks_, offer) ||
        std::ranges::any_of(kinds, offer_kind))
        return choice;
    // The slow search is only for a character that would otherwise be a box.
    if (!choice.strike && piece.letters.size() == 1)
        offer_kind(Any);
    return choice;
}

FontChoice FontSet::choose(Strike& own, const TextPiece& piece) {
    ChoiceKey key{&own, piece.forms};
    key.second += piece.letters;
    if (const auto known = choices_.find(key); known != choices_.end())
        return known->second;

    if (choices_.size() == most_remembered_choices)
        choices_.clear();
    return choices_[std::move(key)] = search(own, piece);
}

} // namespace pmoled
