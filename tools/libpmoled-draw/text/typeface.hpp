// SPDX-License-Identifier: MIT
// One font file, and its glyphs at each size that has been asked for.
#pragma once

#include "libpmoled-draw/text/bdf.hpp"

#include <array>
#include <map>
#include <optional>

struct FT_FaceRec_;
struct FT_LibraryRec_;

namespace pmoled {

class Shaper;
class Typeface;

// A typeface at one size, without smoothing. Its glyphs are cropped to their ink, and stay where
// they are for as long as the typeface lives.
struct Strike {
    Typeface& typeface;
    // Of smooth outlines, the pixels in an em; of bitmaps, which of the file's sizes.
    int size;
    // A strike that is enlarged has this many pixels for each of the original's.
    int factor = 1;
    Strike* original = nullptr;
    int ascent = 0;
    int height = 0;
    std::unordered_map<unsigned int, std::optional<Glyph>> glyphs = {};
    // Those of ASCII that have been found, which spares most text two searches a letter.
    std::array<const Glyph*, 0x80> ascii = {};

    // Each is null if there is none.
    const Glyph* find(char32_t character) {
        return character < ascii.size() && ascii[character] ? ascii[character] : look_up(character);
    }
    const Glyph* by_index(unsigned int index);

private:
    const Glyph* look_up(char32_t character);
};

class Typeface {
public:
    // Throws Error.
    Typeface(FT_LibraryRec_* library, const std::string& path);
    ~Typeface();

    // Outlines that can have any size, as opposed to bitmaps and to outlines of square pixels.
    bool is_smooth() const { return is_smooth_; }
    bool has_outlines() const { return is_smooth_ || pixel_units_ > 0; }
    // With the tallest line of at most `height`, or else the least that it has; 0 is its usual one.
    Strike& with_line_height(int height);
    // For a smooth typeface only.
    Strike& with_em(int pixels);
    // Null unless it is smooth, and has the tables of OpenType.
    Shaper* shaper();

private:
    friend Strike;

    void open_with_freetype(FT_LibraryRec_* library, const std::string& path);
    unsigned int index_of(char32_t character) const;
    Strike& original_strike(int size);
    void select(int size);
    std::optional<Glyph> render(int size, unsigned int index);

    // What FreeType reads from, if the file is compressed.
    std::string unpacked_;
    // It has one of these two.
    std::optional<BdfFont> bdf_;
    std::unique_ptr<FT_FaceRec_, int (*)(FT_FaceRec_*)> face_;
    bool is_smooth_ = false;
    // For outlines of square pixels, a pixel's side in the font's units; else 0.
    double pixel_units_ = 0;
    int selected_size_ = -1;
    // By size and factor.
    std::map<std::pair<int, int>, Strike> strikes_;
    std::map<int, Strike*> by_line_height_;
    std::unique_ptr<Shaper> shaper_;
};

} // namespace pmoled
