// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/font_file.hpp"

#include "common/file.hpp"
#include "oledctl/console/x11_font.hpp"

#include <algorithm>
#include <memory>

#include <zlib.h>

namespace pmoled {
namespace {

/// Unifont, which has nearly all of Unicode, takes 10 MiB as BDF.
constexpr size_t largest_font_file = size_t{16} << 20;

/// Where Debian, Arch and Alpine, and Fedora keep X11's "fixed" family.
constexpr const char* fixed_font_folders[] = {
    "/usr/share/fonts/X11/misc/", "/usr/share/fonts/misc/", "/usr/share/X11/fonts/misc/"};

ConsoleFont read_font_file(const std::string& path) {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rbe"), gzclose);
    if (!file)
        throw_os_error("cannot open " + path);
    std::string bytes;
    char chunk[16384];
    for (int length; (length = gzread(file.get(), chunk, sizeof chunk)) != 0;) {
        if (int code = 0; length < 0)
            throw Error(std::string("cannot read ") + gzerror(file.get(), &code));
        if (bytes.append(chunk, length).size() > largest_font_file)
            throw font_error(path, "is too large for a console font");
    }
    return parse_console_font(bytes, path);
}

ConsoleFont read_fixed_font(const std::string& size) {
    for (const char* folder : fixed_font_folders)
        if (const std::string path = folder + size + ".pcf.gz"; exists(path))
            return read_font_file(path);
    throw Error("the font " + (fixed_font_folders[0] + size) + ".pcf.gz is missing",
                "Install it with 'sudo apt install xfonts-base', or name a file with --font.");
}

/// Adds blank rows above and below each glyph, through which lines and blocks go on.
ConsoleFont in_taller_cells(const ConsoleFont& font, uint32_t height) {
    ConsoleFont taller = font;
    taller.height = height;
    taller.glyphs.assign(font.glyphs.size(), 0);
    const int above = static_cast<int>(height - font.height + 1) / 2;
    for (const unipair& pair : font.characters) {
        const bool joins = pair.unicode >= U'─' && pair.unicode <= U'▟';
        for (int y = 0; y < static_cast<int>(height); y++) {
            const int last = static_cast<int>(font.height) - 1;
            const int from = joins ? std::clamp(y - above, 0, last) : y - above;
            for (int x = 0; x < static_cast<int>(font.width); x++)
                if (font.is_lit(pair.fontpos, x, from))
                    taller.light(pair.fontpos, x, y);
        }
    }
    return taller;
}

} // namespace

ConsoleFont parse_console_font(std::string_view bytes, const std::string& name) {
    if (bytes.starts_with("\1fcp"))
        return parse_pcf(bytes, name);
    // An editor may have put a byte order mark first, and some fonts start with a comment.
    if (bytes.substr(0, 16).find("STARTFONT") != bytes.npos || bytes.starts_with("COMMENT"))
        return parse_bdf(bytes, name);
    return parse_psf(bytes, name);
}

bool is_font_size(const std::string& name) {
    return name == "4x6" || name == "5x8" || name == "6x12" || name == "8x16";
}

ConsoleFont load_console_font(const std::string& name) {
    // X11's own 8x16 is of another family, and has only Latin-1.
    ConsoleFont font = name == "8x16"       ? in_taller_cells(read_fixed_font("8x13"), 16)
                       : is_font_size(name) ? read_fixed_font(name)
                                            : read_font_file(name);
    font.replace_blank_glyphs();
    return font;
}

} // namespace pmoled
