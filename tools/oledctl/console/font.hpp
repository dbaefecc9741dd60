// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <pmoled/pmoled.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <linux/kd.h>

namespace pmoled {

/// A font as the kernel's console takes it, except that it may have more glyphs.
struct ConsoleFont {
    /// Rows in each glyph's cell, whatever the font's height. Also the largest font.
    static constexpr uint32_t cell = 32;
    static constexpr uint32_t most_glyphs = 512;

    uint32_t width = 0;
    uint32_t height = 0;
    /// 256, 512 or more; 0 stands for the kernel's own font.
    uint32_t count = 0;
    std::vector<uint8_t> glyphs;
    /// Which glyph shows which character; empty if the font does not say.
    std::vector<unipair> characters;

    size_t glyph_bytes() const { return size_t{(width + 7) / 8} * cell; }
    /// Throws an Error that names the file as `name` if the console takes no such size.
    void set_size(uint32_t new_width, uint32_t new_height, const std::string& name);
    /// Pixels outside the font's size are dark, and stay so.
    bool is_lit(uint16_t glyph, int x, int y) const;
    Bitmap bitmap(uint16_t glyph) const;
    void light(uint16_t glyph, int x, int y);
    /// Each character's glyph. A font that does not say is taken to be in the order of ASCII.
    std::map<char32_t, uint16_t> places() const;

    /// Small fonts claim characters that they leave blank; Spleen 5x8 does so for all accented
    /// letters. Points these at the plain letter, or else at the question mark.
    void replace_blank_glyphs();
};

/// Parses a PSF font of version 1 or 2. An Error names the file as `name`.
ConsoleFont parse_psf(std::string_view bytes, const std::string& name);

/// The error for a file that is no use as a font.
Error font_error(const std::string& name, const std::string& cause);

} // namespace pmoled
