// SPDX-License-Identifier: GPL-2.0-only
// oledctl's image readers. The first byte chooses the fit and a file to start from. The rest
// continues that file if it is only a header, and damages it if it is whole.
#include "libpmoled-draw/image/decode.hpp"
#include "support/image_files.hpp"

#include <zlib.h>

#include <stdexcept>

namespace {

using namespace pmoled;
using namespace std::string_literals;

// The three targets and dotted lines of a QR code, a byte a square.
std::string qr_like() {
    std::string file = "P5 21 21 255\n";
    for (int y = 0; y < 21; ++y) {
        for (int x = 0; x < 21; ++x) {
            const int ring = std::max(std::abs(x % 14 - 3), std::abs(y % 14 - 3));
            file += (ring <= 3 ? ring != 2 : (x + y) % 2 == 0) ? '\0' : '\xff';
        }
    }
    return file;
}

// Or damage would never get past them.
void mend_png_checksums(std::string& file) {
    auto* const bytes = reinterpret_cast<png_bytep>(file.data());
    for (size_t at = 8; at + 12 <= file.size();) {
        const size_t length = png_get_uint_32(bytes + at);
        if (length > file.size() - at - 12)
            return;
        png_save_uint_32(bytes + at + 8 + length, crc32(0, bytes + at + 4, length + 4));
        at += length + 12;
    }
}

std::string file_from(size_t choice, const std::string& rest) {
    static const std::string bmp =
        "BM\0\0\0\0\0\0\0\0\x3e\0\0\0\x28\0\0\0\x09\0\0\0\x05\0\0\0\1\0"s;
    static const std::string headers[] = {"",
                                          "P",
                                          "BM",
                                          bmp,
                                          bmp + "\4\0\2\0\0\0"s,
                                          bmp + "\x20\0\3\0\0\0"s,
                                          "#define a_width 9\n#define a_height 2\n"};
    static const files::Drawing small{9, 5, [](int x, int y) { return x * y * 7; }};
    static const files::Drawing large{200, 120, [](int x, int y) { return x < y ? 255 : 0; }};
    static const std::string wholes[] = {
        files::png(small, {.type = PNG_COLOR_TYPE_GA, .interlaced = true, .exif = files::exif(6)}),
        files::jpeg(small, {.space = JCS_YCCK, .app1 = {"Exif\0\0"s + files::exif(7)}}),
        files::jpeg(large, {.progressive = true}),
        files::gif(12, 8, {{small, 1, 1, 5, DISPOSE_PREVIOUS}, {small, 5, 4, 0, 2, true}}, 3),
        files::webp(small, files::exif(6)),
        files::animated_webp(12, 8, {{small, 2, 2, 5, DISPOSE_BACKGROUND}, {small}}),
        files::apng(9, 5, {{small, 0, 0, 5, DISPOSE_PREVIOUS}, {small}}),
        "/* a */\n#define a_width 9\n#define a_height 2\nchar a_bits[] = {0x03, 1, 0b1, 0};\n",
        qr_like(),
    };
    choice %= std::size(headers) + std::size(wholes);
    if (choice < std::size(headers))
        return headers[choice] + rest;
    std::string file = wholes[choice - std::size(headers)];
    for (size_t i = 0; i + 2 < rest.size(); i += 3)
        file[(uint8_t(rest[i]) << 8 | uint8_t(rest[i + 1])) % file.size()] = rest[i + 2];
    if (file.starts_with("\x89PNG"))
        mend_png_checksums(file);
    return file;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    if (size == 0)
        return 0;
    const auto fit = static_cast<Fit>(data[0] % 4);
    const Size panel = fit == Fit::Contain ? Size{26, 24} : Size{12, 7};
    const DitherOptions dithering{size % 2 ? Dither::None : Dither::Ordered};
    try {
        Input input("fuzz", file_from(data[0] / 8, {data + 1, data + size}));
        if (data[0] & 4 && is_animation(input))
            read_animation(input, panel, fit, {});
        while (next_image(input))
            if (to_bitmap(read_image(input, panel, fit), dithering).size() != panel)
                __builtin_trap();
    } catch (const std::runtime_error&) {
        // A refusal is a right answer.
    }
    return 0;
}
