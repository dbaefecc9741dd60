// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/image/formats.hpp"

#include <libexif/exif-data.h>

#include <algorithm>
#include <cstdio>
#include <memory>

namespace pmoled {
namespace {

using namespace std::string_view_literals;

// Formats that people are likely to try, so that the refusal can name them.
const char* unsupported_format(std::string_view head) {
    static constexpr struct {
        size_t offset;
        std::string_view magic;
        const char* name;
    } formats[] = {
        {8, "WEBP", "a WebP image"},
        {4, "ftyphei", "a HEIC image"},
        {4, "ftypmif", "a HEIC image"},
        {4, "ftypavi", "an AVIF image"},
        {4, "ftyp", "a video"},
        {0, "\x1a\x45\xdf\xa3", "a video"},
        {0, "II*\0"sv, "a TIFF image"},
        {0, "MM\0*"sv, "a TIFF image"},
        {0, "%PDF", "a PDF document"},
        {0, "<", "SVG, HTML or other markup"},
        {0, "\xff\x0a", "a JPEG XL image"},
        {4, "JXL ", "a JPEG XL image"},
        {0, "P7", "a PAM image"},
        {0, "#define", "an XBM image"},
    };
    for (const auto& format : formats)
        if (head.size() > format.offset && head.substr(format.offset).starts_with(format.magic))
            return format.name;
    return nullptr;
}

} // namespace

Format detect_format(Input& input) {
    if (input.at_end())
        input.fail("it is empty");
    const std::string_view head = input.peek(4);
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
    if (const char* name = unsupported_format(input.peek(12)))
        input.fail(std::string("it is ") + name + "; convert it to PNG, JPEG, GIF, BMP or PNM");
    input.fail("not a PNG, JPEG, GIF, BMP or PNM image");
}

Fitted read_image(Input& input, Size panel, Fit fit) {
    Fitter fitter(panel, fit);
    switch (detect_format(input)) {
    case Format::Png:
        decode_png(input, fitter);
        break;
    case Format::Jpeg:
        decode_jpeg(input, fitter);
        break;
    case Format::Gif:
        decode_gif(input, fitter);
        break;
    case Format::Bmp:
        decode_bmp(input, fitter);
        break;
    case Format::Pnm:
        decode_pnm(input, fitter);
        break;
    }
    return fitter.finish();
}

bool next_image(Input& input) {
    // Plain PNM ends in white space, and some encoders pad with zeros.
    while (!input.at_end() && " \t\r\n\0"sv.find(input.peek()[0]) != std::string_view::npos)
        input.consume(1);
    return !input.at_end();
}

Size checked_size(const Input& input, int64_t width, int64_t height) {
    const bool empty = width < 1 || height < 1;
    if (!empty && std::max(width, height) <= max_image_side && width * height <= max_image_pixels)
        return {static_cast<int>(width), static_cast<int>(height)};
    const std::string size = std::to_string(width) + "x" + std::to_string(height);
    if (empty)
        input.fail("its header gives the impossible size " + size);
    input.fail("too large at " + size + " pixels; the limit is " +
               std::to_string(max_image_pixels / 1'000'000) + " megapixels, and " +
               std::to_string(max_image_side) + " pixels a side");
}

int exif_orientation(std::span<const uint8_t> tiff) {
    std::vector<uint8_t> block = {'E', 'x', 'i', 'f', 0, 0};
    std::copy(tiff.begin(), tiff.end(), std::back_inserter(block));
    const std::unique_ptr<ExifData, void (*)(ExifData*)> data(
        exif_data_new_from_data(block.data(), block.size()), exif_data_unref);
    const ExifEntry* entry =
        data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (!entry || entry->size < exif_format_get_size(entry->format))
        return 1;
    const ExifByteOrder order = exif_data_get_byte_order(data.get());
    const ExifLong value = entry->format == EXIF_FORMAT_SHORT  ? exif_get_short(entry->data, order)
                           : entry->format == EXIF_FORMAT_LONG ? exif_get_long(entry->data, order)
                                                               : 1;
    return value >= 1 && value <= 8 ? static_cast<int>(value) : 1;
}

void ErrorTrap::refuse(const char* cause) {
    std::snprintf(cause_, sizeof(cause_), "%s", cause);
    std::longjmp(target_, 1);
}

void ErrorTrap::raise() const {
    if (cause_[0] == '\0')
        input_.fail_short();
    input_.fail(std::string("cannot read this ") + format_ + ": " + cause_);
}

} // namespace pmoled
