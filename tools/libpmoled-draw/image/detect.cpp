// SPDX-License-Identifier: MIT
// Tells an image's format from its first bytes.
#include "libpmoled-draw/image/decode.hpp"

namespace pmoled {
namespace {

using namespace std::string_view_literals;

// Formats that are text may start with a comment or a licence.
constexpr size_t text_header_size = 4096;

using Unsupported = UnsupportedFormat::Kind;

constexpr struct {
    size_t offset;
    std::string_view magic;
    const char* name;
    Unsupported kind;
} unsupported_formats[] = {
    {4, "ftyphe", "a HEIC image", Unsupported::Heif},
    {4, "ftypmif", "a HEIC image", Unsupported::Heif},
    {4, "ftypavi", "an AVIF image", Unsupported::Heif},
    {4, "ftyp", "a video", Unsupported::Video},
    {0, "\x1a\x45\xdf\xa3", "a video", Unsupported::Video},
    {8, "AVI ", "a video", Unsupported::Video},
    {0, "II*\0"sv, "a TIFF image", Unsupported::OtherImage},
    {0, "MM\0*"sv, "a TIFF image", Unsupported::OtherImage},
    {0, "II+\0"sv, "a TIFF image", Unsupported::OtherImage},
    {0, "\0\0\1\0"sv, "an ICO icon", Unsupported::Ico},
    {0, "8BPS", "a Photoshop image", Unsupported::OtherImage},
    {0, "gimp xcf", "a GIMP image", Unsupported::OtherImage},
    {0, "/* XPM", "an XPM image", Unsupported::OtherImage},
    {0, "P7", "a PAM image", Unsupported::OtherImage},
    {0, "%PDF", "a PDF document", Unsupported::Pdf},
    {0, "\xff\x0a", "a JPEG XL image", Unsupported::JpegXl},
    {4, "JXL ", "a JPEG XL image", Unsupported::JpegXl},
};

[[noreturn]] void refuse_format(const Input& input, const std::string& what, Unsupported kind) {
    throw UnsupportedFormat(input.name() + ": it is " + what + ", which must be converted", kind);
}

} // namespace

Format detect_format(Input& input) {
    if (input.at_end())
        input.fail("it is empty");
    std::string_view head = input.peek(4);
    if (head.starts_with("\x89PNG"))
        return Format::Png;
    if (head.starts_with("\xff\xd8"))
        return Format::Jpeg;
    if (head.starts_with("GIF8"))
        return Format::Gif;
    if (head.starts_with("BM"))
        return Format::Bmp;
    if (head.size() > 1 && head[0] == 'P' && head[1] >= '1' && head[1] <= '6')
        return Format::Pnm;
    if (head.starts_with("#def"))
        return Format::CArray;

    head = input.peek(12);
    const auto has = [&](size_t offset, std::string_view magic) {
        return head.size() > offset && head.substr(offset).starts_with(magic);
    };
    if (has(0, "RIFF") && has(8, "WEBP"))
        return Format::Webp;
    for (const auto& format : unsupported_formats)
        if (has(format.offset, format.magic))
            refuse_format(input, format.name, format.kind);

    head = input.peek(text_header_size).substr(0, text_header_size);
    const auto contains = [&](std::string_view text) { return head.find(text) != head.npos; };
    if (contains("<html") || contains("<HTML"))
        input.fail("it is a web page, not an image; download the image itself");
    if (contains("<svg"))
        refuse_format(input, "an SVG drawing", Unsupported::Svg);
    if (!contains("\0"sv) && (contains("#define") || contains("#include") || contains("PROGMEM") ||
                              contains("char ") || contains("uint8_t") || contains("0x")))
        return Format::CArray;
    input.fail("not a PNG, JPEG, GIF, WebP, BMP, XBM or PNM image, nor a C array");
}

} // namespace pmoled
