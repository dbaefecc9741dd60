// SPDX-License-Identifier: MIT
// The public way to pictures, which checks its arguments and hands the work on.
#include "libpmoled-draw/image/decode.hpp"

namespace pmoled {

struct PictureSource {
    PictureSource(Input from, Size wanted, const PictureOptions& how)
        : input(std::move(from)), size(wanted),
          options(how), dithering{how.dither, how.threshold, how.background, how.invert},
          ditherer(dithering) {
        if (size.width < 1 || size.height < 1 || size.width > max_image_side ||
            size.height > max_image_side || size.area() > max_animation_pixels)
            throw std::invalid_argument("a picture cannot be fitted to " +
                                        std::to_string(size.width) + "x" +
                                        std::to_string(size.height));
        if (how.threshold && (*how.threshold < 1 || *how.threshold > 255))
            throw std::invalid_argument("the threshold must be from 1 to 255");
    }

    Input input;
    Size size;
    PictureOptions options;
    DitherOptions dithering;
    Ditherer ditherer;
};

PictureReader::PictureReader(std::unique_ptr<PictureSource> source) : source_(std::move(source)) {}
PictureReader::PictureReader(PictureReader&&) noexcept = default;
PictureReader& PictureReader::operator=(PictureReader&&) noexcept = default;
PictureReader::~PictureReader() = default;

PictureReader::PictureReader(const std::string& path, Size size, const PictureOptions& options)
    : source_(std::make_unique<PictureSource>(Input(path), size, options)) {}

PictureReader PictureReader::from_fd(int fd, const std::string& name, Size size,
                                     const PictureOptions& options) {
    return PictureReader(std::make_unique<PictureSource>(Input(fd, name), size, options));
}

PictureReader PictureReader::from_memory(std::string_view bytes, const std::string& name, Size size,
                                         const PictureOptions& options) {
    return PictureReader(std::make_unique<PictureSource>(Input(name, bytes), size, options));
}

PictureSource& PictureReader::source() const {
    if (!source_)
        throw std::logic_error("the reader has been moved away");
    return *source_;
}

Bitmap PictureReader::read() {
    auto& [input, size, options, dithering, ditherer] = source();
    if (input.at_end())
        input.fail("it is empty");
    const Fitted image =
        options.raw ? read_raw_frame(input, *options.raw, options.stored_size.value_or(size), size,
                                     options.fit)
                    : read_image(input, size, options.fit, {options.layout, options.stored_size});
    // A video must not change size when one of its frames happens to look like pixel art.
    if (options.fit == Fit::Contain && !image.whole_pixels)
        options.fit = Fit::Max;
    return ditherer.convert(image);
}

bool PictureReader::more() {
    return source().options.raw ? !source_->input.at_end() : next_image(source_->input);
}

bool PictureReader::ready() const {
    return source().input.ready();
}

bool PictureReader::is_animation() {
    return !source().options.raw && pmoled::is_animation(source_->input);
}

Animation PictureReader::read_animation() {
    if (!is_animation())
        return {.frames = {{read(), std::chrono::milliseconds(100)}}};
    return pmoled::read_animation(source_->input, source_->size, source_->options.fit,
                                  source_->dithering);
}

std::vector<PictureNote> PictureReader::take_notes(bool last) {
    if (const auto& problem = source().ditherer.problem(); problem && last)
        source_->input.note(*problem);
    return source_->input.take_notes();
}

Bitmap load_picture(const std::string& path, Size size, const PictureOptions& options) {
    return PictureReader(path, size, options).read();
}

Animation load_animation(const std::string& path, Size size, const PictureOptions& options) {
    return PictureReader(path, size, options).read_animation();
}

} // namespace pmoled
