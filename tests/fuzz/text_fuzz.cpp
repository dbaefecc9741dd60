// SPDX-License-Identifier: GPL-2.0-only
// oledctl's text input and layout. The first two bytes choose the style and the page's width.
#include "oledctl/text/layout.hpp"
#include "oledctl/text/transcript.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    using namespace pmoled;
    static Font font = Font::fixed(10);
    if (size < 2)
        return 0;
    const std::string_view bytes(reinterpret_cast<const char*>(data) + 2, size - 2);
    Transcript whole(8);
    whole.feed(bytes, true);

    // Where a pipe cuts the bytes must make no difference.
    Transcript pieces(8);
    for (size_t i = 0; i < bytes.size(); ++i)
        pieces.feed(bytes.substr(i, 1));
    pieces.feed("", true);
    if (whole.lines() != pieces.lines() || whole.saw_invalid() != pieces.saw_invalid())
        __builtin_trap();

    const auto align = static_cast<Align>(data[0] / 4 % 3);
    render_text(whole.lines(), font, {1 + data[1] % 160, 32},
                {align, align, (data[0] & 1) != 0, (data[0] & 2) != 0});
    return 0;
}
