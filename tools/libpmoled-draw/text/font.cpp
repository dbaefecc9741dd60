// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/font.hpp"

#include "common/file.hpp"
#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/installed_fonts.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <unistd.h>
#include <utf8proc.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace pmoled {
namespace {

constexpr int default_outline_height = 16;
// Smaller outlines of icons and unfamiliar scripts cannot be read at one bit a pixel.
constexpr int min_borrowed_em = 14;
// Unifont's outlines trace square pixels, and are sharp only at multiples of this size.
constexpr int unifont_height = 16;
constexpr size_t max_unpacked_bytes = 64 << 20;

// FreeType reads gzip too, but starts again from the top for every glyph.
std::vector<FT_Byte> unpack(const std::string& path) {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rbe"), gzclose);
    std::vector<FT_Byte> bytes;
    FT_Byte buffer[16384];
    int count = 0;
    while (bytes.size() < max_unpacked_bytes &&
           (count = gzread(file.get(), buffer, sizeof(buffer))) > 0)
        bytes.insert(bytes.end(), buffer, buffer + count);
    if (count != 0)
        throw Error(path + ": cannot unpack this font");
    return bytes;
}

} // namespace

Glyph cropped_to_ink(Glyph glyph) {
    const InkBox box =
        find_ink_box(glyph.bitmap.size(), [&](int x, int y) { return glyph.bitmap.get(x, y); });
    Bitmap ink(box.size);
    ink.stamp(glyph.bitmap, -box.x, -box.y);
    glyph.bitmap = std::move(ink);
    glyph.x += box.x;
    // A blank glyph must not seem to reach above or below the line.
    glyph.y = box.size.height ? glyph.y + box.y : 0;
    return glyph;
}

struct Font::Face {
    Face() = default;
    Face(const Face&) = delete;
    Face& operator=(const Face&) = delete;
    // This frees the face too.
    ~Face() { FT_Done_FreeType(library); }

    std::vector<FT_Byte> file;
    FT_Library library = nullptr;
    FT_Face face = nullptr;
};

Font::Font(Font&&) noexcept = default;
Font& Font::operator=(Font&&) noexcept = default;
Font::~Font() = default;

Font::Font(const std::string& path) : face_(std::make_unique<Face>()) {
    if (access(path.c_str(), R_OK) != 0)
        throw Error(os_message(path));
    if (FT_Init_FreeType(&face_->library))
        throw Error("cannot start FreeType");
    FT_Error error = 0;
    if (path.ends_with(".gz")) {
        face_->file = unpack(path);
        error = FT_New_Memory_Face(face_->library, face_->file.data(),
                                   static_cast<FT_Long>(face_->file.size()), 0, &face_->face);
    } else {
        error = FT_New_Face(face_->library, path.c_str(), 0, &face_->face);
    }
    const FT_Face face = face_->face;
    if (error || FT_HAS_COLOR(face) || !(FT_IS_SCALABLE(face) || FT_HAS_FIXED_SIZES(face)))
        throw Error(path + ": not a one-colour TrueType, OpenType, PCF or BDF font");
    if (!face->charmap)
        throw Error(path + ": this font is not encoded in Unicode");
    resize(FT_IS_SCALABLE(face) ? default_outline_height : 0);
}

Font Font::fixed(int height) {
    Font font = fixed(best_fixed_font(height));
    font.resize(height);
    return font;
}

Font Font::fixed(const std::string& name) {
    std::string path = x11_font_path(name);
    if (access(path.c_str(), F_OK) != 0)
        path = find_font_file(name);
    if (path.empty())
        throw Error("the font " + name + " is missing; install the package xfonts-base");
    return Font(path);
}

Font Font::named(const std::string& name) {
    if (name.find('/') != std::string::npos)
        return Font(name);
    const std::string path = find_font_file(name);
    if (path.empty() && access(name.c_str(), F_OK) != 0)
        throw Error("no font is called '" + name +
                    "'; give a font file, or the name of one under /usr/share/fonts "
                    "without its extension, such as 9x15B");
    return Font(path.empty() ? name : path);
}

bool Font::has_smooth_outlines() const {
    const char* family = face_->face->family_name;
    return FT_IS_SCALABLE(face_->face) && !(family && std::string(family).starts_with("Unifont"));
}

void Font::read_line_metrics() {
    const FT_Size_Metrics& metrics = face_->face->size->metrics;
    ascent_ = static_cast<int>(metrics.ascender / 64);
    height_ = std::max(1, static_cast<int>((metrics.ascender - metrics.descender) / 64)) * factor_;
}

void Font::resize(int height) {
    const FT_Face face = face_->face;
    FT_Error error = 0;
    if (has_smooth_outlines()) {
        int em = height;
        do {
            error = FT_Set_Pixel_Sizes(face, 0, em);
            read_line_metrics();
        } while (!error && height_ > height && --em > 0);
    } else if (FT_IS_SCALABLE(face)) {
        factor_ = enlargement(unifont_height, height);
        error = FT_Set_Pixel_Sizes(face, 0, unifont_height);
    } else {
        const auto height_of = [&](int i) {
            return std::max<int>(1, face->available_sizes[i].height);
        };
        int best = 0;
        for (int i = 1; i < face->num_fixed_sizes; ++i)
            if (height_score(height_of(i), height) > height_score(height_of(best), height))
                best = i;
        factor_ = enlargement(height_of(best), height);
        error = FT_Select_Size(face, best);
    }
    if (error)
        throw Error("the font cannot be set to " + std::to_string(height) + " pixels");
    read_line_metrics();
    glyphs_.clear();
    borrowed_.clear();
}

const Glyph* Font::find(char32_t character) {
    const auto [entry, is_new] = glyphs_.try_emplace(character);
    if (is_new)
        entry->second = render(character);
    return entry->second ? &*entry->second : nullptr;
}

void Font::add_fallback(Font font) {
    fallbacks_.push_back(std::move(font));
    borrowed_.clear();
}

const Glyph* Font::borrow(char32_t character) {
    const auto [entry, is_new] = borrowed_.try_emplace(character);
    if (is_new)
        entry->second = render_from_any_font(character);
    return entry->second ? &*entry->second : nullptr;
}

// Each file is opened once for all fonts. Null if it cannot be used, as a colour font cannot.
Font* Font::open_shared(const std::string& path) {
    static std::unordered_map<std::string, std::optional<Font>> opened;
    const auto [entry, is_new] = opened.try_emplace(path);
    try {
        if (is_new)
            entry->second = Font(path);
    } catch (const Error&) {
        // The next font may do. If none does, the user is told that the character is missing.
    }
    return entry->second ? &*entry->second : nullptr;
}

std::optional<Glyph> Font::render_from_any_font(char32_t character) {
    for (Font& font : fallbacks_)
        if (std::optional<Glyph> glyph = render_from(font, character))
            return glyph;
    using enum FallbackKind;
    for (const FallbackKind kind : has_smooth_outlines() ? std::array{Outline, Fixed, Unifont}
                                                         : std::array{Fixed, Unifont, Outline})
        for (const std::string& path : fallback_font_files(character, height_, kind))
            if (Font* font = open_shared(path))
                if (std::optional<Glyph> glyph = render_from(*font, character))
                    return glyph;
    return std::nullopt;
}

std::optional<Glyph> Font::render_from(Font& other, char32_t character) const {
    if (!other.has_smooth_outlines())
        other.resize(height_);
    else if (FT_Set_Pixel_Sizes(other.face_->face, 0, std::max(min_borrowed_em, height_ * 7 / 8)))
        return std::nullopt;
    other.read_line_metrics();
    const std::optional<Glyph> found = other.render(character);
    if (!found)
        return std::nullopt;
    Glyph glyph = *found;
    glyph.borrowed = true;
    glyph.y += ascent_ * factor_ - other.ascent_ * other.factor_;
    // Icons are drawn to their edges, and would touch the next letter.
    if (is_private_use(character)) {
        glyph.x = std::max(0, glyph.x);
        glyph.advance = std::max(glyph.advance, glyph.x + glyph.bitmap.width() + 1);
    }
    glyph = cropped_to_ink(std::move(glyph));
    // For a symbol, a step off the baseline is better than a taller line.
    const char kind = utf8proc_category_string(static_cast<int32_t>(character))[0];
    if ((kind == 'S' || is_private_use(character)) && glyph.bitmap.height() <= height_)
        glyph.y = std::clamp(glyph.y, 0, height_ - glyph.bitmap.height());
    return glyph;
}

std::optional<Glyph> Font::render(char32_t character) const {
    const FT_UInt index = FT_Get_Char_Index(face_->face, character);
    if (!index || FT_Load_Glyph(face_->face, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO))
        return std::nullopt;
    const FT_GlyphSlot slot = face_->face->glyph;
    const FT_Bitmap& from = slot->bitmap;
    if (from.pixel_mode != FT_PIXEL_MODE_MONO)
        return std::nullopt;
    Bitmap bitmap({static_cast<int>(from.width), static_cast<int>(from.rows)});
    for (int y = 0; y < bitmap.height(); ++y)
        for (int x = 0; x < bitmap.width(); ++x)
            bitmap.set(x, y, from.buffer[y * from.pitch + x / 8] & 0x80 >> x % 8);
    // Some icon fonts have blank letters, from which they spell the icons' names.
    if (character > ' ' && character < 0x7f && bitmap == Bitmap(bitmap.size()))
        return std::nullopt;
    return Glyph{enlarged(bitmap, factor_), slot->bitmap_left * factor_,
                 (ascent_ - slot->bitmap_top) * factor_,
                 static_cast<int>((slot->advance.x + 32) / 64) * factor_};
}

} // namespace pmoled
