// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/animation.hpp"
#include "libpmoled-draw/image/formats.hpp"
#include "libpmoled-draw/image/whole_pixels.hpp"

#include <libexif/exif-data.h>

#include <algorithm>
#include <cstdio>
#include <memory>

namespace pmoled {
namespace {

using namespace std::string_view_literals;

void decode_any_format(Input& input, Fitter& fitter, Size panel, const ArrayHints& hints) {
    switch (detect_format(input)) {
    case Format::Png:
        if (is_animated_png(input))
            note_further_frames(input);
        return decode_png(input, fitter);
    case Format::Jpeg:
        return decode_jpeg(input, fitter);
    case Format::Gif:
        return decode_gif(input, fitter);
    case Format::Webp:
        return decode_webp(input, fitter);
    case Format::Bmp:
        return decode_bmp(input, fitter);
    case Format::CArray:
        return decode_c_array(input, fitter, panel, hints);
    case Format::Pnm:
        return decode_pnm(input, fitter);
    }
}

std::optional<Fitted> fit_in_whole_pixels(Input& input, const Fitter& fitter, Size panel) {
    const Image& image = *fitter.original();
    if (const std::optional<Bitmap> code = find_qr_code(image)) {
        if (std::optional<Fitted> fitted = fit_qr_code(*code, panel))
            return fitted;
        input.note({PictureNote::Kind::QrCodeTooLarge,
                    "this QR code cannot fit, and will not scan: it needs " +
                        std::to_string(code->width() + 2) + " pixels each way, and the panel has " +
                        std::to_string(std::min(panel.width, panel.height))});
    }
    // A sample cannot show that the squares of pixel art are all equal.
    if (fitter.original_is_sample())
        return std::nullopt;
    const std::optional<Size> size = pixel_art_size(image, panel);
    if (!size)
        return std::nullopt;
    Fitted fitted = fit_whole_image(image, Fitter(panel, *size));
    fitted.whole_pixels = true;
    return fitted;
}

} // namespace

Fitted read_image(Input& input, Size panel, Fit fit, const ArrayHints& hints) {
    Fitter fitter(panel, fit);
    if (fit == Fit::Contain)
        fitter.keep_original(max_pixel_art_pixels);
    decode_any_format(input, fitter, panel, hints);
    if (fitter.original())
        if (std::optional<Fitted> fitted = fit_in_whole_pixels(input, fitter, panel))
            return std::move(*fitted);
    return fitter.finish();
}

bool is_animation(Input& input) {
    const Format format = detect_format(input);
    return format == Format::Gif || (format == Format::Png && is_animated_png(input)) ||
           (format == Format::Webp && is_animated_webp(input));
}

Animation read_animation(Input& input, Size panel, Fit fit, const DitherOptions& dithering) {
    AnimationBuilder builder(input, panel, fit, dithering);
    const Format format = detect_format(input);
    return format == Format::Gif   ? decode_gif_animation(input, builder)
           : format == Format::Png ? decode_png_animation(input, builder)
                                   : decode_webp_animation(input, builder);
}

void note_further_frames(Input& input) {
    input.note({PictureNote::Kind::FirstFrameOnly, "this is one frame of an animation"});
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
        input.fail_damaged("its header gives the impossible size " + size);
    input.fail("too large at " + size + " pixels; the limit is " +
               std::to_string(max_image_pixels / 1'000'000) + " megapixels, and " +
               std::to_string(max_image_side) + " pixels a side");
}

void check_fits_in_memory(const Input& input, Size size, const char* purpose) {
    if (size.area() > max_animation_pixels)
        input.fail(std::string("too large ") + purpose + " at " + std::to_string(size.width) + "x" +
                   std::to_string(size.height) + " pixels; the limit is " +
                   std::to_string(max_animation_pixels / 1'000'000) + " megapixels");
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

void ErrorTrap::run(const std::function<void()>& calls) {
    if (setjmp(target_) != 0)
        raise();
    calls();
}

void ErrorTrap::refuse(const char* cause) {
    std::snprintf(cause_, sizeof(cause_), "%s", cause);
    std::longjmp(target_, 1);
}

void ErrorTrap::raise() const {
    if (cause_[0] == '\0')
        input_.fail_short();
    input_.fail_damaged(std::string("cannot read this ") + format_ + ": " + cause_);
}

} // namespace pmoled
