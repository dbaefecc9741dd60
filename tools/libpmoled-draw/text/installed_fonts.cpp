// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/installed_fonts.hpp"

#include "common/file.hpp"
#include "libpmoled-draw/text/fixed_fonts.hpp"
#include "libpmoled-draw/text/unicode.hpp"

#include <fontconfig/fontconfig.h>
#include <glob.h>
#include <strings.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <span>

namespace pmoled {
namespace {

constexpr char32_t first_private_use = 0xe000;
constexpr char32_t last_private_use = 0xf8ff;

// Where fontconfig has no cache, it would unpack the hundreds of bitmap fonts in these folders,
// and would list the characters of Unifont, which is found by its name.
constexpr char without_slow_folders[] = R"(<selectfont><rejectfont>
    <glob>*/X11/misc</glob> <glob>*/X11/*dpi</glob> <glob>*/X11/cyrillic</glob>
    <glob>*/X11/encodings</glob> <glob>*/X11/util</glob> <glob>/usr/share/fonts/*/unifont</glob>
</rejectfont></selectfont>)";

struct ListedFont {
    std::string path;
    FcChar32 icon_count = 0;
};

// Calls `visit(paths)` with the files at each depth of each folder of fonts, until it returns true.
void search_font_folders(auto visit) {
    for (std::string pattern :
         {"~/.local/share/fonts", "~/.fonts", "/usr/local/share/fonts", "/usr/share/fonts"}) {
        for (int depth = 0; depth < 4; ++depth) {
            pattern += "/*";
            glob_t found{};
            const std::unique_ptr<glob_t, void (*)(glob_t*)> owned(&found, globfree);
            if (glob(pattern.c_str(), GLOB_TILDE | GLOB_NOSORT, nullptr, &found) != 0)
                break;
            if (visit(std::span(found.gl_pathv, found.gl_pathc)))
                return;
        }
    }
}

bool is_unifont(std::string_view path) {
    return path.find("/unifont") != path.npos;
}

// Unifont has invented scripts where other fonts have icons, and its sample has boxes with numbers.
bool is_wrong_unifont(std::string_view path, char32_t character) {
    return is_unifont(path) && (is_private_use(character) || path.find("_sample") != path.npos);
}

FcChar32 count_icons(const FcCharSet* characters) {
    static const auto icons = [] {
        std::unique_ptr<FcCharSet, void (*)(FcCharSet*)> all(FcCharSetCreate(), FcCharSetDestroy);
        for (char32_t c = first_private_use; c <= last_private_use; ++c)
            FcCharSetAddChar(all.get(), c);
        return all;
    }();
    return FcCharSetIntersectCount(characters, icons.get());
}

// Fontconfig's fonts, with those most like a plain sans-serif first.
std::shared_ptr<FcFontSet> list_fonts(const std::string& rules) {
    const std::unique_ptr<FcConfig, void (*)(FcConfig*)> config(FcInitLoadConfig(),
                                                                FcConfigDestroy);
    FcFontSet* sorted = nullptr;
    if (config) {
        // Fontconfig prints errors if the user can write to none of its caches, as a service's
        // cannot. Anyone can write to /dev/null, and to make a file in it fails silently.
        const std::string xml =
            "<fontconfig><cachedir>/dev/null</cachedir>" + rules + "</fontconfig>";
        FcConfigParseAndLoadFromMemory(config.get(), reinterpret_cast<const FcChar8*>(xml.c_str()),
                                       FcFalse);
        FcConfigBuildFonts(config.get());
        FcPattern* wanted =
            FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif:weight=80:slant=0:width=100"));
        FcConfigSubstitute(config.get(), wanted, FcMatchPattern);
        FcResult result = FcResultMatch;
        sorted = FcFontSort(config.get(), wanted, FcFalse, nullptr, &result);
        FcPatternDestroy(wanted);
    }
    return {sorted ? sorted : FcFontSetCreate(), FcFontSetDestroy};
}

std::vector<ListedFont> fonts_with(const FcFontSet* fonts, char32_t character) {
    std::vector<ListedFont> found;
    for (int i = 0; fonts && i < fonts->nfont; ++i) {
        FcCharSet* characters = nullptr;
        FcChar8* file = nullptr;
        if (FcPatternGetCharSet(fonts->fonts[i], FC_CHARSET, 0, &characters) != FcResultMatch ||
            FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &file) != FcResultMatch ||
            !FcCharSetHasChar(characters, character))
            continue;
        const std::string path = reinterpret_cast<const char*>(file);
        if (!is_wrong_unifont(path, character))
            found.push_back({path, is_private_use(character) ? count_icons(characters) : 0});
    }
    // A script's plain font is clearer at one bit a pixel than its ornate ones.
    if (prefers_outlines(character))
        std::stable_partition(found.begin(), found.end(), [](const ListedFont& font) {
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
    search_font_folders([&](std::span<char*> paths) {
        for (const char* path : paths) {
            const char* file = std::strrchr(path, '/') + 1;
            if (!std::strchr(file, '.') || strncasecmp(file, name.c_str(), name.size()) != 0)
                continue;
            for (const char* type : {"", ".pcf.gz", ".pcf", ".bdf", ".otb", ".ttf", ".otf"})
                if (!strcasecmp(file + name.size(), type) && path > found)
                    found = path;
        }
        return !found.empty();
    });
    return found;
}

std::string x11_font_path(const std::string& name) {
    return "/usr/share/fonts/X11/misc/" + name + ".pcf.gz";
}

// These are found by name, which spares most borrowed characters the start of fontconfig.
const std::vector<std::string>& InstalledFonts::unifont_files() {
    if (unifont_files_)
        return *unifont_files_;
    std::vector<std::string> files;
    search_font_folders([&](std::span<char*> paths) {
        for (const std::string_view path : paths)
            if ((path.ends_with(".otf") || path.ends_with(".ttf")) && is_unifont(path))
                files.emplace_back(path);
        return false;
    });
    // The plain one comes before those such as "unifont_jp".
    std::ranges::stable_sort(files, {}, base_name);
    return unifont_files_.emplace(std::move(files));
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

    if (kind == FallbackKind::Outline || kind == FallbackKind::Any) {
        // Fontconfig is slow to start, so each list is made only when it is needed.
        const bool all = kind == FallbackKind::Any && character <= 0xffff;
        std::shared_ptr<FcFontSet>& fonts = all ? all_fonts_ : outline_fonts_;
        if (!fonts)
            fonts = list_fonts(all ? "" : without_slow_folders);
        // Unifont is made of square pixels, so it suits bitmap fonts and no others.
        for (const ListedFont& font : fonts_with(fonts.get(), character))
            if (!is_unifont(font.path) || !std::ranges::count(unifont_files(), font.path))
                files.push_back(font.path);
        return files;
    }

    for (const std::string& path : unifont_files())
        if (!is_wrong_unifont(path, character))
            files.push_back(path);
    if (may_be_bitmap) {
        files.push_back(x11_font_path("unifont"));
        if (wide && height < 18)
            files.push_back(x11_font_path("12x13ja"));
        if (wide)
            files.insert(files.end(), {x11_font_path("18x18ja"), x11_font_path("18x18ko")});
    }
    return files;
}

} // namespace pmoled
