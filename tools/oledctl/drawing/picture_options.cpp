// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/picture_options.hpp"

#include "oledctl/cli/parse.hpp"

namespace pmoled {

Size parse_size(const std::string& text, const std::string& what) {
    const size_t cross = text.find_first_of("xX");
    if (cross == std::string::npos)
        throw UsageError(what + " must be WIDTHxHEIGHT, such as 128x64, not '" + text + "'");
    const auto side = [](const std::string& number, const char* name) {
        return static_cast<int>(parse_number(number, name, 1, UINT16_MAX));
    };
    return {side(text.substr(0, cross), "the width"), side(text.substr(cross + 1), "the height")};
}

std::vector<Option> with_picture_options(std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"fit", 0, "contain|max|cover|stretch|none", "how to fill the panel (contain)"},
         {"dither", 0, "floyd-steinberg|atkinson|ordered|none", "how greys become lit and dark"},
         {"threshold", 0, "N", "the middle grey, 1 to 255; lower is brighter"},
         {"background", 0, "auto|dark|lit", "for margins and transparency (auto)"},
         {"layout", 0, "auto|rows|xbm|pages", "the order of the pixels in a C array (auto)"},
         {"size", 0, "WxH", "of raw frames, or of a C array that does not say"},
         {"invert", 0, nullptr, "exchange lit and dark"}});
    return own;
}

// The words are in the order of their enumerations.
PictureOptions parse_picture_options(const Args& args, Dither default_dither) {
    PictureOptions options{.dither = default_dither, .invert = args.has("invert")};
    if (const auto word = args.value("fit"))
        options.fit =
            Fit(parse_choice(*word, "--fit", {"contain", "cover", "stretch", "none", "max"}));
    if (const auto word = args.value("dither"))
        options.dither = Dither(
            parse_choice(*word, "--dither", {"floyd-steinberg", "atkinson", "ordered", "none"}));
    if (const auto word = args.value("threshold"))
        options.threshold = static_cast<int>(parse_number(*word, "--threshold", 1, 255));
    if (const auto word = args.value("background"))
        options.background =
            Background(parse_choice(*word, "--background", {"auto", "dark", "lit"}));
    if (const auto word = args.value("layout"))
        options.layout =
            ArrayLayout(parse_choice(*word, "--layout", {"auto", "rows", "xbm", "pages"}));
    if (const auto word = args.value("size"))
        options.stored_size = parse_size(*word, "--size");
    return options;
}

} // namespace pmoled
