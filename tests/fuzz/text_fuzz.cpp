// SPDX-License-Identifier: GPL-2.0-only
// oledctl's text input and layout. The first two bytes choose the style, the encoding and the
// page's width.
#include "oledctl/drawing/transcript.hpp"
#include "pmoled/draw.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    using namespace pmoled;
    static Font font;
    if (size < 2)
        return 0;
    const std::string_view bytes(reinterpret_cast<const char*>(data) + 2, size - 2);
    const char* const encodings[] = {"", "", "SHIFT_JIS", "UTF-16LE"};
    const bool keep_end = data[0] & 2;
    Transcript whole(8, !keep_end, encodings[data[0] / 64]);
    whole.feed(bytes, true);

    // Where a pipe cuts the bytes must make no difference.
    Transcript pieces(8, !keep_end, encodings[data[0] / 64]);
    for (size_t i = 0; i < bytes.size(); ++i)
        pieces.feed(bytes.substr(i, 1));
    pieces.feed("", true);
    if (whole.lines() != pieces.lines() || whole.doubts() != pieces.doubts())
        __builtin_trap();

    const auto align = static_cast<Align>(data[0] / 4 % 4);
    const TextStyle style{.horizontal = align,
                          .vertical = align,
                          .wrap = (data[0] & 1) != 0,
                          .keep_end = keep_end,
                          .marquee = (data[0] & 16) != 0,
                          .marquee_up = (data[0] & 32) != 0};
    std::string text;
    for (const std::u32string_view line : whole.lines())
        text += to_utf8(line) + '\n';
    font.page(text, {1 + data[1] % 160, 32}, style).frame(data[1]);
    return 0;
}
