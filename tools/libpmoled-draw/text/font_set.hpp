// SPDX-License-Identifier: MIT
// All that a Font has loaded: its own typeface, and those that it borrows characters from.
#pragma once

#include "libpmoled-draw/text/installed_fonts.hpp"
#include "libpmoled-draw/text/row_cache.hpp"
#include "libpmoled-draw/text/typeface.hpp"

#include <unordered_map>

namespace pmoled {

// A letter with its accents, or words that must be in one font to join up.
struct TextPiece {
    std::u32string_view letters;
    // As in DirectedLine.
    std::u32string_view forms;
    bool right_to_left = false;
};

struct FontChoice {
    // Null if no font has all of the piece.
    Strike* strike = nullptr;
    // If not, this is only the first font that has it.
    bool is_clear = false;
};

class FontSet {
public:
    FontSet();

    // These three are as in Font, and change nothing if they throw.
    void select(const std::string& name, int height);
    void resize(int height) { strike_ = &strike_for(height); }
    void add_fallback(const std::string& name);

    Strike& strike() const { return *strike_; }
    // The selected typeface at another height.
    Strike& strike_for(int height) { return strike_of(selected_, height); }
    // If that would be a fixed font, the size of its cells. This opens no font.
    std::optional<Size> fixed_cell_for(int height);
    // The strike in which to draw a piece of a text whose own is `own`.
    FontChoice choose(Strike& own, const TextPiece& piece);
    RowCache& row_cache() { return row_cache_; }

private:
    // A text's own strike, and a piece's forms followed by its letters.
    using ChoiceKey = std::pair<const Strike*, std::u32string>;
    struct ChoiceHash {
        size_t operator()(const ChoiceKey& key) const {
            return std::hash<const Strike*>()(key.first) ^ std::hash<std::u32string>()(key.second);
        }
    };

    Typeface& open(const std::string& path);
    Typeface* open_if_usable(const std::string& path);
    Typeface& open_named(const std::string& name);
    Strike& strike_of(Typeface* typeface, int height);
    Typeface& default_typeface(int height);
    FontChoice search(Strike& own, const TextPiece& piece);

    std::unique_ptr<FT_LibraryRec_, int (*)(FT_LibraryRec_*)> library_;
    InstalledFonts installed_;
    // By path. A file that cannot be used, as a colour font cannot, has a null.
    std::map<std::string, std::unique_ptr<Typeface>> typefaces_;
    // By the name of the fixed font that was wanted.
    std::map<std::string, Typeface*> defaults_;
    // Null for the default family.
    Typeface* selected_ = nullptr;
    Strike* strike_ = nullptr;
    std::vector<Typeface*> fallbacks_;
    std::optional<bool> has_fixed_fonts_;
    std::unordered_map<ChoiceKey, FontChoice, ChoiceHash> choices_;
    RowCache row_cache_;
};

} // namespace pmoled
