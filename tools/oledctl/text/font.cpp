// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/text/font.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <glob.h>
#include <strings.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

namespace pmoled {
namespace {

constexpr int default_outline_height = 16;
constexpr size_t max_unpacked_bytes = 64 << 20;

// A font's line height, and the factor that enlarges it.
struct Choice {
    size_t index = 0;
    int factor = 1;
};

// The tallest result within `limit`; of equals, the one enlarged least.
Choice choose(const std::vector<int>& heights, int limit) {
    Choice best{
        static_cast<size_t>(std::min_element(heights.begin(), heights.end()) - heights.begin())};
    int best_score = 0;
    for (size_t i = 0; i < heights.size(); ++i) {
        const int factor = limit / heights[i];
        // A finer font is worth a few pixels of height.
        const int score = factor * heights[i] - 2 * (factor - 1);
        if (factor > 0 && score > best_score) {
            best = {i, factor};
            best_score = score;
        }
    }
    return best;
}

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
        throw std::runtime_error(path + ": cannot unpack this font");
    return bytes;
}

// Empty if there is none.
std::string find_installed(const std::string& name) {
    std::string found;
    for (std::string pattern :
         {"~/.local/share/fonts", "/usr/local/share/fonts", "/usr/share/fonts"}) {
        for (int depth = 0; depth < 4 && found.empty(); ++depth) {
            pattern += "/*";
            glob_t files{};
            glob(pattern.c_str(), GLOB_TILDE, nullptr, &files);
            for (size_t i = 0; i < files.gl_pathc; ++i)
                for (const char* type : {"", ".pcf.gz", ".pcf", ".bdf", ".otb", ".ttf", ".otf"})
                    if (std::strchr(std::strrchr(files.gl_pathv[i], '/'), '.') &&
                        !strcasecmp(std::strrchr(files.gl_pathv[i], '/') + 1,
                                    (name + type).c_str()))
                        found = files.gl_pathv[i];
            globfree(&files);
        }
    }
    return found;
}

} // namespace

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
        throw std::runtime_error(path + ": " + std::strerror(errno));
    if (FT_Init_FreeType(&face_->library))
        throw std::runtime_error("cannot start FreeType");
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
        throw std::runtime_error(path + ": not a one-colour TrueType, OpenType, PCF or BDF font");
    if (!face->charmap)
        throw std::runtime_error(path + ": this font is not encoded in Unicode");
    resize(FT_IS_SCALABLE(face) ? default_outline_height : 0);
}

Font Font::fixed(int height) {
    static const std::vector<int> widths = {4, 5, 5, 6, 6, 6, 6, 7, 9, 9, 10};
    static const std::vector<int> heights = {6, 7, 8, 9, 10, 12, 13, 14, 15, 18, 20};
    const size_t index = choose(heights, height).index;
    const std::string name = std::to_string(widths[index]) + "x" + std::to_string(heights[index]);
    std::string path = "/usr/share/fonts/X11/misc/" + name + ".pcf.gz";
    if (access(path.c_str(), F_OK) != 0)
        path = find_installed(name);
    if (path.empty())
        throw std::runtime_error("the font " + name +
                                 " is missing; install the package xfonts-base");
    Font font(path);
    font.resize(height);
    return font;
}

Font Font::named(const std::string& name) {
    if (name.find('/') != std::string::npos)
        return Font(name);
    const std::string path = find_installed(name);
    if (path.empty() && access(name.c_str(), F_OK) != 0)
        throw std::runtime_error("no font is called '" + name +
                                 "'; give a font file, or the name of one under /usr/share/fonts "
                                 "without its extension, such as 9x15B");
    return Font(path.empty() ? name : path);
}

void Font::resize(int height) {
    const FT_Face face = face_->face;
    const FT_Size_Metrics& metrics = face->size->metrics;
    const auto line_height = [&] {
        return std::max(1, static_cast<int>((metrics.ascender - metrics.descender) / 64));
    };
    FT_Error error = 0;
    if (FT_IS_SCALABLE(face)) {
        int em = height;
        do
            error = FT_Set_Pixel_Sizes(face, 0, em);
        while (!error && line_height() > height && --em > 0);
    } else {
        std::vector<int> heights;
        for (int i = 0; i < face->num_fixed_sizes; ++i)
            heights.push_back(std::max<int>(1, face->available_sizes[i].height));
        const Choice choice = choose(heights, height);
        factor_ = choice.factor;
        error = FT_Select_Size(face, static_cast<int>(choice.index));
    }
    if (error)
        throw std::runtime_error("the font cannot be set to " + std::to_string(height) + " pixels");
    ascent_ = static_cast<int>(metrics.ascender / 64);
    height_ = line_height() * factor_;
    glyphs_.clear();
}

const Glyph* Font::find(char32_t character) {
    const auto [entry, is_new] = glyphs_.try_emplace(character);
    if (is_new)
        entry->second = render(character);
    return entry->second ? &*entry->second : nullptr;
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
    return Glyph{bitmap.enlarged(factor_), slot->bitmap_left * factor_,
                 (ascent_ - slot->bitmap_top) * factor_,
                 static_cast<int>((slot->advance.x + 32) / 64) * factor_};
}

} // namespace pmoled
