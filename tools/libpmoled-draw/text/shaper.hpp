// SPDX-License-Identifier: MIT
// From characters to the glyphs of an OpenType font and their places, by HarfBuzz.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

struct FT_FaceRec_;
struct hb_font_t;

namespace pmoled {

// Shaping gives lengths in these parts of a pixel.
inline constexpr int subpixels = 64;

inline int to_pixels(int64_t length) {
    return static_cast<int>((length + subpixels / 2) >> 6);
}

// Lengths are in subpixels, and y goes up.
struct ShapedGlyph {
    unsigned int index;
    // The place in the line of the first of the characters that it belongs to.
    size_t cluster;
    int advance;
    // The part of `advance` that comes from its neighbours.
    int kerning;
    int x;
    int y;
};

class Shaper {
public:
    // Throws Error if HarfBuzz is not installed.
    explicit Shaper(FT_FaceRec_* face);
    Shaper(const Shaper&) = delete;
    Shaper& operator=(const Shaper&) = delete;
    ~Shaper();

    // Where the script that the character at `begin` has gives way to another, or else `end`.
    size_t end_of_script(std::u32string_view line, size_t begin, size_t end) const;
    // The glyphs of that part of the line, which has one script, from left to right.
    std::vector<ShapedGlyph> shape(std::u32string_view line, size_t begin, size_t end,
                                   bool right_to_left, int em);

private:
    hb_font_t* font_;
};

} // namespace pmoled
