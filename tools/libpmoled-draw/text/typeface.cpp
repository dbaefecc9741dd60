// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/typeface.hpp"

#include "common/file.hpp"
#include "common/ink_box.hpp"
#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/shaper.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pmoled {
namespace {

constexpr int usual_outline_height = 16;
constexpr size_t max_unpacked_bytes = 64 << 20;
constexpr size_t font_head_size = 4096;
// Outlines on a finer grid than this many squares to the em are not taken for pixels.
constexpr int finest_pixel_grid = 64;

// FreeType reads gzip too, but starts again from the top for every glyph. A file that is not
// compressed is read as it is.
std::string unpack(const std::string& path) {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rbe"), gzclose);
    std::string bytes;
    char buffer[16384];
    int count = 0;
    while (bytes.size() < max_unpacked_bytes &&
           (count = gzread(file.get(), buffer, sizeof(buffer))) > 0)
        bytes.append(buffer, count);
    if (count != 0)
        throw Error(path + (count < 0 ? ": cannot unpack this font" : ": the limit is 64 MiB"));
    return bytes;
}

// The coordinates of the corners in a sample of glyphs. Empty if any has a curve or a slope.
std::vector<long> square_corners(FT_Face face) {
    constexpr int sample_size = 64;
    std::vector<long> coordinates;
    for (int index = 1; index < std::min<long>(face->num_glyphs, sample_size); ++index) {
        if (FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE))
            continue;
        const FT_Outline& outline = face->glyph->outline;
        for (int contour = 0, i = 0; contour < outline.n_contours; ++contour) {
            for (const int first = i, last = outline.contours[contour]; i <= last; ++i) {
                const FT_Vector from = outline.points[i];
                const FT_Vector to = outline.points[i == last ? first : i + 1];
                if (FT_CURVE_TAG(outline.tags[i]) != FT_CURVE_TAG_ON ||
                    (from.x != to.x && from.y != to.y))
                    return {};
                coordinates.insert(coordinates.end(), {from.x, from.y});
            }
        }
    }
    return coordinates;
}

// If the outlines trace square pixels, the side of one in the font's units; else 0.
double find_pixel_units(FT_Face face) {
    // Unifont is often needed and slow to load, and its grid is known.
    if (face->family_name && std::string_view(face->family_name).starts_with("Unifont"))
        return face->units_per_EM / 16.0;
    const std::vector<long> corners = square_corners(face);
    const long common = std::accumulate(corners.begin(), corners.end(), 0L, std::gcd<long, long>);
    if (common == 0 || common * finest_pixel_grid >= face->units_per_EM)
        return static_cast<double>(common);
    // A pixel need not be a whole number of units, and the corners are then rounded.
    for (int grid = 4; grid <= finest_pixel_grid; ++grid) {
        const double units = 1.0 * face->units_per_EM / grid;
        const auto on_grid = [&](long at) { return std::abs(std::remainder(at, units)) <= 1; };
        if (std::all_of(corners.begin(), corners.end(), on_grid))
            return units;
    }
    return 0;
}

Glyph cropped_to_ink(const Glyph& glyph) {
    const InkBox ink =
        find_ink_box(glyph.bitmap.size(), [&](int x, int y) { return glyph.bitmap.get(x, y); });
    // A blank glyph must not seem to reach above or below the line.
    return {glyph.bitmap.part(ink.x, ink.y, ink.size), glyph.x + ink.x,
            ink.size.height ? glyph.y + ink.y : 0, glyph.advance};
}

} // namespace

const Glyph* Strike::look_up(char32_t character) {
    const unsigned int index = typeface.index_of(character);
    const Glyph* glyph = index ? by_index(index) : nullptr;
    // Some icon fonts have blank letters, from which they spell the icons' names.
    const bool blank_letter =
        glyph && character > ' ' && character < 0x7f && !glyph->bitmap.width();
    if (blank_letter)
        return nullptr;
    if (character < ascii.size())
        ascii[character] = glyph;
    return glyph;
}

const Glyph* Strike::by_index(unsigned int index) {
    const auto [entry, is_new] = glyphs.try_emplace(index);
    if (is_new && !original)
        entry->second = typeface.render(size, index);
    else if (const Glyph* small = is_new ? original->by_index(index) : nullptr)
        entry->second = {small->bitmap.enlarged(factor), small->x * factor, small->y * factor,
                         small->advance * factor};
    return entry->second ? &*entry->second : nullptr;
}

Typeface::Typeface(FT_Library library, const std::string& path) : face_(nullptr, FT_Done_Face) {
    std::optional<std::string> head = read_whole_file(path, font_head_size);
    if (!head)
        throw Error(os_message(path));
    if (head->starts_with("\x1f\x8b") || is_bdf(*head))
        unpacked_ = unpack(path);
    if (is_bdf(std::string_view(unpacked_).substr(0, font_head_size)))
        bdf_ = parse_bdf(std::exchange(unpacked_, {}), path);
    else
        open_with_freetype(library, path);
}

Typeface::~Typeface() = default;

void Typeface::open_with_freetype(FT_Library library, const std::string& path) {
    FT_Face face = nullptr;
    const FT_Error error =
        unpacked_.empty()
            ? FT_New_Face(library, path.c_str(), 0, &face)
            : FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(unpacked_.data()),
                                 static_cast<FT_Long>(unpacked_.size()), 0, &face);
    face_.reset(face);
    if (error || FT_HAS_COLOR(face) || !(FT_IS_SCALABLE(face) || FT_HAS_FIXED_SIZES(face)))
        throw Error(path + ": not a one-colour TrueType, OpenType, PCF or BDF font");
    if (!face->charmap)
        throw Error(path + ": this font is not encoded in Unicode");
    if (FT_IS_SCALABLE(face)) {
        pixel_units_ = find_pixel_units(face);
        is_smooth_ = pixel_units_ == 0;
    }
}

// As in FreeType, 0 means none.
unsigned int Typeface::index_of(char32_t character) const {
    if (bdf_)
        return bdf_->glyphs.contains(character) ? character : 0;
    return FT_Get_Char_Index(face_.get(), character);
}

void Typeface::select(int size) {
    if (size == selected_size_)
        return;
    FT_Error error = 0;
    if (is_smooth_) {
        error = FT_Set_Pixel_Sizes(face_.get(), 0, size);
    } else if (has_outlines()) {
        // From the font's units to 64ths of a pixel, with 16 bits of fraction.
        const long scale = std::lround(64 * 65536 / pixel_units_);
        FT_Size_RequestRec request{FT_SIZE_REQUEST_TYPE_SCALES, scale, scale, 0, 0};
        error = FT_Request_Size(face_.get(), &request);
    } else {
        error = FT_Select_Size(face_.get(), size);
    }
    selected_size_ = error ? -1 : size;
    if (error)
        throw Error("the font cannot be set to that size");
}

Strike& Typeface::original_strike(int size) {
    if (const auto known = strikes_.find({size, 1}); known != strikes_.end())
        return known->second;
    long ascent = 0, descent = 0;
    if (bdf_) {
        ascent = bdf_->ascent;
        descent = bdf_->descent;
    } else if (pixel_units_ > 0) {
        ascent = std::lround(face_->ascender / pixel_units_);
        descent = std::lround(-face_->descender / pixel_units_);
    } else {
        select(size);
        ascent = face_->size->metrics.ascender / 64;
        descent = -face_->size->metrics.descender / 64;
    }
    const Strike strike{.typeface = *this,
                        .size = size,
                        .ascent = static_cast<int>(ascent),
                        .height = static_cast<int>(std::max(1L, ascent + descent))};
    return strikes_.emplace(std::pair{size, 1}, strike).first->second;
}

Strike& Typeface::with_em(int pixels) {
    return original_strike(pixels);
}

Strike& Typeface::with_line_height(int height) {
    if (const auto known = by_line_height_.find(height); known != by_line_height_.end())
        return *known->second;
    const int wanted = height == 0 && has_outlines() ? usual_outline_height : height;
    Strike* best = &original_strike(is_smooth_ ? wanted : 0);
    while (is_smooth_ && best->height > wanted && best->size > 1)
        best = &original_strike(best->size - 1);
    for (int i = 1; face_ && !has_outlines() && i < face_->num_fixed_sizes; ++i)
        if (height_score(original_strike(i).height, wanted) > height_score(best->height, wanted))
            best = &original_strike(i);

    if (const int factor = is_smooth_ ? 1 : enlargement(best->height, wanted); factor > 1) {
        const Strike larger{.typeface = *this,
                            .size = best->size,
                            .factor = factor,
                            .original = best,
                            .ascent = best->ascent * factor,
                            .height = best->height * factor};
        best = &strikes_.emplace(std::pair{best->size, factor}, larger).first->second;
    }
    by_line_height_[height] = best;
    return *best;
}

Shaper* Typeface::shaper() {
    if (!shaper_ && is_smooth_ && FT_IS_SFNT(face_.get()))
        shaper_ = std::make_unique<Shaper>(face_.get());
    return shaper_.get();
}

std::optional<Glyph> Typeface::render(int size, unsigned int index) {
    if (bdf_)
        return cropped_to_ink(bdf_->glyphs.at(index));
    select(size);
    // Hints would move the edges of pixels that are already on the grid.
    const FT_Int32 hints = pixel_units_ > 0 ? FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP : 0;
    if (FT_Load_Glyph(face_.get(), index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO | hints))
        return std::nullopt;
    const FT_GlyphSlot slot = face_->glyph;
    const FT_Bitmap& from = slot->bitmap;
    if (from.pixel_mode != FT_PIXEL_MODE_MONO || from.pitch < 0)
        return std::nullopt;
    const int rows = static_cast<int>(from.rows);
    const Bitmap padded =
        Bitmap::from_rows({from.buffer, size_t{from.rows} * from.pitch}, {8 * from.pitch, rows});
    return cropped_to_ink({padded.part(0, 0, {static_cast<int>(from.width), rows}),
                           slot->bitmap_left, -slot->bitmap_top,
                           static_cast<int>((slot->advance.x + 32) / 64)});
}

} // namespace pmoled
