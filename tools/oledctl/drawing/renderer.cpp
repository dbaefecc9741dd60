// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/renderer.hpp"

#include "libpmoled-draw/text/installed_fonts.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace pmoled {
namespace {

Font open_font_list(const std::string& names) {
    const size_t comma = names.rfind(',');
    // The files of variable fonts have commas in their names, as in "Roboto[wdth,wght].ttf".
    if (comma == std::string::npos || access(names.c_str(), F_OK) == 0 ||
        !find_font_file(names).empty())
        return Font::named(names);
    Font font = open_font_list(names.substr(0, comma));
    font.add_fallback(Font::named(names.substr(comma + 1)));
    return font;
}

Font open_font(const TextOptions& options, Size size) {
    if (!options.fonts)
        return options.height ? Font::fixed(*options.height) : Font::fixed_for(size);
    Font font = open_font_list(*options.fonts);
    if (options.height)
        font.resize(*options.height);
    return font;
}

} // namespace

TextRenderer::TextRenderer(const TextOptions& options, Size size, Warn warn)
    : options_(options), size_(size), font_(open_font(options, size)), warn_(std::move(warn)) {}

TextPage TextRenderer::render(const Transcript& transcript) {
    std::vector<std::u32string_view> lines = transcript.lines();
    const auto lay_out = [&] {
        return options_.fit
                   ? render_largest(lines, options_.fonts ? &font_ : nullptr, size_, options_.style)
                   : render_text(lines, font_, size_, options_.style);
    };
    TextPage page = lay_out();
    // Blank lines at the end must not push text off the panel.
    const auto is_blank = [](std::u32string_view line) {
        return line.find_first_not_of(U" \t") == line.npos;
    };
    if (page.overflows && !lines.empty() && is_blank(lines.back())) {
        while (!lines.empty() && is_blank(lines.back()))
            lines.pop_back();
        page = lay_out();
    }
    report(transcript, page);
    return page;
}

void TextRenderer::report(const Transcript& transcript, const TextPage& page) {
    if (transcript.doubts().zeros)
        warn_once("the text has zero bytes; if it is UTF-16, give --encoding UTF-16LE");
    else if (transcript.doubts().invalid)
        warn_once("invalid " + transcript.encoding() +
                  " is shown as replacement characters; "
                  "name the text's encoding with --encoding, such as CP1252 or SHIFT_JIS");
    if (page.missing && !std::exchange(warned_of_missing_, true)) {
        char code[16];
        std::snprintf(code, sizeof(code), "U+%04X", static_cast<unsigned>(page.missing));
        warn_(std::string("no installed font has ") + code +
              (is_private_use(page.missing)
                   ? "; install its icon font, or name it: --font 6x10,icons.ttf"
                   : "; the package fonts-unifont has nearly every character"));
    }
    if (page.lacks_shaping)
        warn_once("the letters of Indic scripts are not joined or reordered, and will look wrong");
    if (page.overflows && !options_.accepts_overflow)
        warn_once(std::string("the text does not all fit") +
                  (options_.style.keep_end ? ", so its top is cut off; try --keep top"
                                           : ", so its end is cut off; try --keep bottom") +
                  (options_.fit ? "" : ", --size fit") +
                  (options_.style.marquee ? "" : " or --marquee"));
}

void TextRenderer::warn_once(const std::string& message) {
    if (std::find(warned_.begin(), warned_.end(), message) != warned_.end())
        return;
    warned_.push_back(message);
    warn_(message);
}

} // namespace pmoled
