// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

struct _FcConfig;
struct _FcFontSet;

// Finding font files on this machine.
namespace pmoled {

// The path of the font whose file has this name, with or without its extension. Empty if none.
std::string find_font_file(const std::string& name);

// Where the package xfonts-base puts a font, such as "6x10".
std::string x11_font_path(const std::string& name);

// X11's small bitmap fonts; Unifont and X11's East Asian fonts; smooth fonts of any size.
enum class FallbackKind { Fixed, Unifont, Outline };

class InstalledFonts {
public:
    InstalledFonts();

    // The files to try, best first, for a character that a font of that height lacks. Those of
    // bitmap fonts are only likely to have it, and need not exist.
    std::vector<std::string> files_for(char32_t character, int height, FallbackKind kind);

private:
    const _FcFontSet* outline_fonts();

    std::unique_ptr<_FcConfig, void (*)(_FcConfig*)> config_;
    std::unique_ptr<_FcFontSet, void (*)(_FcFontSet*)> sorted_;
};

} // namespace pmoled
