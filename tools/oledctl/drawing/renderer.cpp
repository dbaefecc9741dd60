// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/renderer.hpp"

#include <unistd.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace pmoled {
namespace {

Font open_font_list(const std::string& names, int height) {
    const size_t comma = names.rfind(',');
    // The files of variable fonts have commas in their names, as in "Roboto[wdth,wght].ttf".
    try {
        return Font(names, height);
    } catch (const Error&) {
        if (comma == std::string::npos || access(names.c_str(), F_OK) == 0)
            throw;
    }
    Font font = open_font_list(names.substr(0, comma), height);
    font.add_fallback(names.substr(comma + 1));
    return font;
}

Font open_font(const TextOptions& options, Size size) {
    if (options.fonts)
        return open_font_list(*options.fonts, options.height.value_or(0));
    return Font("", options.height.value_or(size.height < 20 ? 8 : 10));
}

std::string code_point(char32_t character) {
    char code[16];
    std::snprintf(code, sizeof(code), "U+%04X", static_cast<unsigned>(character));
    return code;
}

} // namespace

TextRenderer::TextRenderer(const TextOptions& options, Size size, Warn warn)
    : options_(options), size_(size), font_(open_font(options, size)), warn_(std::move(warn)) {}

TextPage TextRenderer::render(const Transcript& transcript) {
    std::vector<std::u32string_view> lines = transcript.lines();
    const auto lay_out = [&] {
        std::u32string text;
        for (const std::u32string_view line : lines)
            text.append(line).push_back('\n');
        return font_.page(to_utf8(text), size_, options_.style);
    };
    TextPage page = lay_out();
    // Blank lines at the end must not push text off the panel.
    const auto is_blank = [](std::u32string_view line) {
        return line.find_first_not_of(U" \t") == line.npos;
    };
    if (page.overflows() && !lines.empty() && is_blank(lines.back())) {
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
    if (page.missing() && !std::exchange(warned_of_missing_, true))
        warn_("no installed font has " + code_point(page.missing()) +
              (utf8proc_category(static_cast<int32_t>(page.missing())) == UTF8PROC_CATEGORY_CO
                   ? "; install its icon font, or name it: --font 6x10,icons.ttf"
                   : "; the package fonts-unifont has nearly every character"));
    if (page.unclear() && !std::exchange(warned_of_unclear_, true))
        warn_("no installed font draws " + code_point(page.unclear()) +
              " properly here, so the text may be misread; try the package fonts-noto-core");
    const TextStyle& style = options_.style;
    if (page.overflows() && !options_.accepts_overflow)
        warn_once(std::string("the text does not all fit") +
                  (style.keep_end ? ", so its top is cut off; try --keep top"
                                  : ", so its end is cut off; try --keep bottom") +
                  (style.fit_up_to ? "" : ", --size fit") + (style.marquee ? "" : ", --marquee") +
                  (style.marquee_up ? "" : " or --marquee-up"));
}

void TextRenderer::warn_once(const std::string& message) {
    if (std::find(warned_.begin(), warned_.end(), message) != warned_.end())
        return;
    warned_.push_back(message);
    warn_(message);
}

} // namespace pmoled
