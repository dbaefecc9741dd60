// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/picture_options.hpp"

#include "oledctl/cli/parse.hpp"

namespace pmoled {

std::vector<Option> with_picture_options(std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"fit", 0, "contain|max|cover|stretch|none", "how to fill the panel (contain)"},
         {"dither", 0, "floyd-steinberg|atkinson|ordered|none", "how greys become lit and dark"},
         {"threshold", 0, "N", "the middle grey, 1 to 255; lower is brighter"},
         {"background", 0, "auto|dark|lit", "for margins and transparency (auto)"},
         {"invert", 0, nullptr, "exchange lit and dark"}});
    return own;
}

// The words are in the order of their enumerations.
PictureOptions parse_picture_options(const Args& args, Dither default_dither) {
    PictureOptions options{.dithering = {.dither = default_dither, .invert = args.has("invert")}};
    if (const auto word = args.value("fit"))
        options.fit =
            Fit(parse_choice(*word, "--fit", {"contain", "cover", "stretch", "none", "max"}));
    if (const auto word = args.value("dither"))
        options.dithering.dither = Dither(
            parse_choice(*word, "--dither", {"floyd-steinberg", "atkinson", "ordered", "none"}));
    if (const auto word = args.value("threshold"))
        options.dithering.threshold = static_cast<int>(parse_number(*word, "--threshold", 1, 255));
    if (const auto word = args.value("background"))
        options.dithering.background =
            Background(parse_choice(*word, "--background", {"auto", "dark", "lit"}));
    return options;
}

} // namespace pmoled
