// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "pmoled/draw.hpp"

#include <string_view>
#include <unordered_map>

namespace pmoled::status {

using Text = std::u32string;
using TextView = std::u32string_view;

/// The faces go from small to large, and the bold ones are for headings. Condensed is Small without
/// the padding that gives all digits one width, which gets most addresses into 64 pixels.
enum class Face { Tiny, Condensed, Small, Normal, Medium, Large, MediumBold, LargeBold };

/// Its top left corner is at x, y from the pen, which is level with the top of a capital.
struct Glyph {
    Bitmap bitmap;
    int x = 0;
    int y = 0;
    int advance = 0;
};

/// One of X11's fixed fonts, spaced by the width of each letter so that more fits on a line.
/// Digits keep one width, so numbers do not wobble. Heights count from the top of a capital.
class Typeface {
public:
    /// Loads the font when it is first asked for.
    static Typeface& get(Face face);

    int cap_height() const { return cap_height_; }
    /// The cap height, or more if a letter of this text hangs below the line.
    int height(TextView text);
    /// How far this text reaches above the capitals.
    int rise(TextView text);
    int width(TextView text);
    /// The width of the longest piece that wrap() would rather not break.
    int widest_word(TextView text);
    void draw(Bitmap& target, int x, int y, TextView text, bool lit = true);
    /// Breaks after spaces and punctuation where it can. What `most_lines` cannot hold becomes "…".
    std::vector<Text> wrap(TextView text, int line_width, size_t most_lines);

private:
    Typeface(const char* font_name, int height, bool digits_of_one_width);
    Font open_font();
    const Glyph* own_glyph(char32_t character) const;
    void for_each_glyph(TextView text, auto visit);
    bool has_all_of(TextView text) const;
    const Glyph& whole_line(TextView text);

    std::string font_name_;
    int font_height_;
    int cap_height_ = 0;
    std::vector<Glyph> glyphs_;
    /// A line with a character that `glyphs_` lacks is drawn as a whole, as `oledctl text` draws
    /// it. The latest are remembered.
    std::unordered_map<Text, Glyph> whole_lines_;
};

} // namespace pmoled::status
