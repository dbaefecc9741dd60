// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

struct _FcFontSet;

// Finding font files on this machine.
namespace pmoled {

// The path of the font whose file has this name, with or without its extension. Empty if none.
std::string find_font_file(const std::string& name);

// Where the package xfonts-base puts a font, such as "6x10".
std::string x11_font_path(const std::string& name);

// X11's small bitmap fonts; Unifont and X11's East Asian fonts; smooth fonts of any size; and
// all that fontconfig offers, such as WenQuanYi's bitmaps, which may take seconds to list.
enum class FallbackKind { Fixed, Unifont, Outline, Any };

class InstalledFonts {
public:
    // The files to try, best first, for a character that a font of that height lacks. Those of
    // Fixed and Unifont are only likely to have it, and need not exist.
    std::vector<std::string> files_for(char32_t character, int height, FallbackKind kind);

private:
    const std::vector<std::string>& unifont_files();

    std::optional<std::vector<std::string>> unifont_files_;
    std::shared_ptr<_FcFontSet> outline_fonts_;
    std::shared_ptr<_FcFontSet> all_fonts_;
};

} // namespace pmoled
