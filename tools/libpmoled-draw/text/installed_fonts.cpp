// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/installed_fonts.hpp"

#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/unicode.hpp"

#include <fontconfig/fontconfig.h>
#include <glob.h>
#include <strings.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstring>
#include <memory>

namespace pmoled {
namespace {

constexpr char32_t first_private_use = 0xe000;
constexpr char32_t last_private_use = 0xf8ff;

struct OutlineFont {
    std::string path;
    // Unifont is made of square pixels, so it suits bitmap fonts and no others.
    bool is_unifont = false;
    int icon_count = 0;
};

std::vector<OutlineFont> outline_fonts_with(const FcFontSet* fonts, char32_t character) {
    std::vector<OutlineFont> found;
    for (int i = 0; fonts && i < fonts->nfont; ++i) {
        FcCharSet* characters = nullptr;
        FcChar8* file = nullptr;
        if (FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &characters) != FcResultMatch ||
            FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &file) != FcResultMatch ||
            !FcCharSetHasChar(characters, character))
            continue;
        OutlineFont font{reinterpret_cast<const char*>(file)};
        font.is_unifont = font.path.find("/unifont") != std::string::npos;
        // These have invented scripts, and boxes with numbers, where other fonts have icons.
        if (font.is_unifont &&
            (is_private_use(character) || font.path.find("_sample") != font.path.npos))
            continue;
        if (is_private_use(character))
            for (char32_t c = first_private_use; c <= last_private_use; ++c)
                font.icon_count += FcCharSetHasChar(characters, c);
        found.push_back(font);
    }
    // A script's plain font is clearer at one bit a pixel than its ornate ones.
    if (prefers_outlines(character))
        std::stable_partition(found.begin(), found.end(), [](const OutlineFont& font) {
            return font.path.find("Sans") != font.path.npos;
        });
    // Text fonts keep a few spare letters among the icons' numbers, and must not win.
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& a, const auto& b) { return a.icon_count > b.icon_count; });
    return found;
}

} // namespace

std::string find_font_file(const std::string& name) {
    std::string found;
    for (std::string pattern :
         {"~/.local/share/fonts", "~/.fonts", "/usr/local/share/fonts", "/usr/share/fonts"}) {
        for (int depth = 0; depth < 4 && found.empty(); ++depth) {
            pattern += "/*";
            glob_t files{};
            glob(pattern.c_str(), GLOB_TILDE, nullptr, &files);
            for (size_t i = 0; i < files.gl_pathc; ++i) {
                const char* file = std::strrchr(files.gl_pathv[i], '/') + 1;
                for (const char* type : {"", ".pcf.gz", ".pcf", ".bdf", ".otb", ".ttf", ".otf"})
                    if (std::strchr(file, '.') && !strcasecmp(file, (name + type).c_str()))
                        found = files.gl_pathv[i];
            }
            globfree(&files);
        }
    }
    return found;
}

std::string x11_font_path(const std::string& name) {
    return "/usr/share/fonts/X11/misc/" + name + ".pcf.gz";
}

InstalledFonts::InstalledFonts()
    : config_(nullptr, FcConfigDestroy), sorted_(nullptr, FcFontSetDestroy) {}

// Those most like a plain sans-serif come first. Debian's fontconfig hides bitmap fonts. It is slow
// to start, so this is called only for a missing character.
const FcFontSet* InstalledFonts::outline_fonts() {
    if (config_)
        return sorted_.get();
    config_.reset(FcInitLoadConfigAndFonts());
    if (!config_)
        return nullptr;
    FcPattern* wanted =
        FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif:weight=80:slant=0:width=100"));
    FcConfigSubstitute(config_.get(), wanted, FcMatchPattern);
    FcResult result = FcResultMatch;
    sorted_.reset(FcFontSort(config_.get(), wanted, FcFalse, nullptr, &result));
    FcPatternDestroy(wanted);
    return sorted_.get();
}

std::vector<std::string> InstalledFonts::files_for(char32_t character, int height,
                                                   FallbackKind kind) {
    std::vector<std::string> files;
    // A PCF font has only Unicode's first 65536 characters.
    const bool may_be_bitmap = character <= 0xffff && !is_private_use(character);
    // Chinese, Japanese and Korean go to Unifont first, which has them all in one size.
    const bool wide =
        character >= 0x2e80 && utf8proc_charwidth(static_cast<int32_t>(character)) == 2;
    if (kind == FallbackKind::Fixed) {
        if (may_be_bitmap && !wide)
            for (const std::string& name : fallback_fixed_fonts(height))
                files.push_back(x11_font_path(name));
        return files;
    }

    for (const OutlineFont& font : outline_fonts_with(outline_fonts(), character))
        if (font.is_unifont == (kind == FallbackKind::Unifont))
            files.push_back(font.path);
    if (kind == FallbackKind::Unifont && may_be_bitmap) {
        files.push_back(x11_font_path("unifont"));
        if (wide && height < 18)
            files.push_back(x11_font_path("12x13ja"));
        if (wide)
            files.insert(files.end(), {x11_font_path("18x18ja"), x11_font_path("18x18ko")});
    }
    return files;
}

} // namespace pmoled
