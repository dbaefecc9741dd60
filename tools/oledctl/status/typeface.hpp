// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/text/font.hpp"

#include <string_view>

namespace pmoled::status {

using Text = std::u32string;
using TextView = std::u32string_view;

/// From small to large. The bold ones are for headings. Condensed is Small with narrow digits
/// left narrow, which gets most addresses into 64 pixels.
enum class Face { Tiny, Condensed, Small, Normal, Medium, Large, MediumBold, LargeBold };

/// One of X11's fixed fonts, spaced by the width of each letter so that more fits on a line.
/// Digits keep one width, so numbers do not wobble. Heights count from the top of a capital.
class Typeface {
public:
    /// Loads the font when it is first asked for.
    static Typeface& get(Face face);

    int cap_height() const { return cap_height_; }
    /// Down to the lowest pixel of this text: the cap height, or more if a letter hangs below it.
    int height(TextView text);
    int width(TextView text);
    /// The width of the longest piece that wrap() would rather not break.
    int widest_word(TextView text);
    void draw(Bitmap& target, int x, int y, TextView text, bool lit = true);
    /// Breaks after spaces and punctuation where it can. What `most_lines` cannot hold becomes "…".
    std::vector<Text> wrap(TextView text, int line_width, size_t most_lines);

private:
    Typeface(const char* font_name, bool digits_of_one_width);
    const Glyph* own_glyph(char32_t character) const;
    bool has_all_of(TextView text) const;
    const Glyph& whole_line(TextView text);

    const char* font_name_;
    int cap_top_ = 0;
    int cap_height_ = 0;
    std::vector<Glyph> glyphs_;
    /// For text beyond ASCII, which is set as `oledctl text` does it. Most screens never need it.
    std::optional<Font> full_font_;
    std::unordered_map<Text, Glyph> whole_lines_;
};

} // namespace pmoled::status
