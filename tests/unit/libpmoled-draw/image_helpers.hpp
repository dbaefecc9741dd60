// SPDX-License-Identifier: GPL-2.0-only
// Reading image files from memory, for the tests of the decoders.
#pragma once

#include "libpmoled-draw/image/decode.hpp"
#include "support/art.hpp"
#include "support/image_files.hpp"

#include <gmock/gmock.h>

namespace pmoled {

using namespace std::string_literals;
using files::Drawing;
using testing::HasSubstr;

inline Fitted fitted(const std::string& file, Size panel, Fit fit = Fit::Contain) {
    Input input("file", file);
    return read_image(input, panel, fit);
}

inline std::string shown(const std::string& file, Size panel,
                         Background behind = Background::Dark) {
    return art(to_bitmap(fitted(file, panel), {.dither = Dither::None, .background = behind}));
}

inline std::string refusal(const std::string& file, Fit fit = Fit::Contain) {
    try {
        fitted(file, {8, 8}, fit);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "accepted";
}

inline std::string notes_of(Input& input) {
    std::string text;
    for (const PictureNote& note : input.take_notes())
        text += note.text + '\n';
    return text;
}

// As art() writes it, with ? for transparent; each character is a square of `scale` pixels.
inline Drawing drawn(const std::string& rows, int scale = 1) {
    const int width = static_cast<int>(std::min(rows.find(' '), rows.size()));
    const int height = static_cast<int>(rows.size() + 1) / (width + 1);
    return {width * scale, height * scale, [=](int x, int y) {
                const char c = rows[y / scale * (width + 1) + x / scale];
                return c == '#' ? 255 : c == '?' ? -1 : 0;
            }};
}

} // namespace pmoled
