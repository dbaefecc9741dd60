// SPDX-License-Identifier: MIT
// Tells an image's format from its first bytes, and how to convert those that are not read.
#include "libpmoled-draw/image/decode.hpp"
#include "oledctl/cli/parse.hpp"

namespace pmoled {
namespace {

using namespace std::string_view_literals;

// Formats that are text may start with a comment or a licence.
constexpr size_t text_header_size = 4096;

// A command that shows FILE, and the Debian package that it needs.
struct Converter {
    const char* command;
    const char* package;
};
constexpr Converter with_imagemagick{"convert FILE'[0]' png:- | oledctl show -", "imagemagick"};
constexpr Converter with_rsvg{"rsvg-convert -h 320 FILE | oledctl show -", "librsvg2-bin"};
constexpr Converter with_libheif{"heif-convert FILE converted.jpg && oledctl show converted.jpg",
                                 "libheif-examples"};
constexpr Converter with_libjxl{"djxl FILE converted.png && oledctl show converted.png",
                                "libjxl-tools"};
constexpr Converter with_poppler{"pdftoppm -singlefile -r 50 FILE | oledctl show -",
                                 "poppler-utils"};
constexpr Converter with_ffmpeg{
    "ffmpeg -re -i FILE -vf scale=160:-1 -f image2pipe -c:v pgm - | oledctl play", "ffmpeg"};

constexpr struct {
    size_t offset;
    std::string_view magic;
    const char* name;
    Converter converter;
} unsupported_formats[] = {
    {4, "ftyphe", "a HEIC image", with_libheif},
    {4, "ftypmif", "a HEIC image", with_libheif},
    {4, "ftypavi", "an AVIF image", with_libheif},
    {4, "ftyp", "a video", with_ffmpeg},
    {0, "\x1a\x45\xdf\xa3", "a video", with_ffmpeg},
    {8, "AVI ", "a video", with_ffmpeg},
    {0, "II*\0"sv, "a TIFF image", with_imagemagick},
    {0, "MM\0*"sv, "a TIFF image", with_imagemagick},
    {0, "II+\0"sv, "a TIFF image", with_imagemagick},
    {0,
     "\0\0\1\0"sv,
     "an ICO icon",
     {"convert ico:FILE'[0]' png:- | oledctl show -", "imagemagick"}},
    {0, "8BPS", "a Photoshop image", with_imagemagick},
    {0, "gimp xcf", "a GIMP image", with_imagemagick},
    {0, "/* XPM", "an XPM image", with_imagemagick},
    {0, "P7", "a PAM image", with_imagemagick},
    {0, "%PDF", "a PDF document", with_poppler},
    {0, "\xff\x0a", "a JPEG XL image", with_libjxl},
    {4, "JXL ", "a JPEG XL image", with_libjxl},
};

[[noreturn]] void suggest_conversion(const Input& input, const char* name, Converter converter) {
    std::string command = converter.command;
    // "./" keeps a name from being taken for an option.
    if (!input.is_standard_input())
        command.replace(command.find("FILE"), 4,
                        as_shell_word((input.name().starts_with('-') ? "./" : "") + input.name()));
    input.fail(std::string("it is ") + name + ", which must be converted:\n  sudo apt install " +
               converter.package + "\n  " + command);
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
        return Format::Xbm;

    head = input.peek(12);
    const auto has = [&](size_t offset, std::string_view magic) {
        return head.size() > offset && head.substr(offset).starts_with(magic);
    };
    if (has(0, "RIFF") && has(8, "WEBP"))
        return Format::Webp;
    for (const auto& format : unsupported_formats)
        if (has(format.offset, format.magic))
            suggest_conversion(input, format.name, format.converter);

    head = input.peek(text_header_size).substr(0, text_header_size);
    const auto contains = [&](std::string_view text) { return head.find(text) != head.npos; };
    if (contains("<html") || contains("<HTML"))
        input.fail("it is a web page, not an image; download the image itself");
    if (contains("<svg"))
        suggest_conversion(input, "an SVG drawing", with_rsvg);
    if (contains("#define"))
        return Format::Xbm;
    input.fail("not a PNG, JPEG, GIF, WebP, BMP, XBM or PNM image");
}

} // namespace pmoled
