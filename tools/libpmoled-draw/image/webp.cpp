// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/animation.hpp"
#include "libpmoled-draw/image/formats.hpp"

#include <webp/decode.h>
#include <webp/demux.h>

#include <algorithm>
#include <memory>

namespace pmoled {
namespace {

constexpr int webp_lossless_format = 2;

// libwebp reads from memory, so this holds the whole file.
class WebpFile {
public:
    explicit WebpFile(Input& input) : input_(input), bytes_(input.read_string(8)) {
        uint32_t length = 0;
        for (int i = 7; i >= 4; --i)
            length = length << 8 | static_cast<uint8_t>(bytes_[i]);
        bytes_ += input.read_up_to(length);
        truncated_ = bytes_.size() - 8 < length;
        const WebPData data{reinterpret_cast<const uint8_t*>(bytes_.data()), bytes_.size()};
        WebPDemuxState state{};
        demuxer_.reset(WebPDemuxPartial(&data, &state));
        if (!demuxer_ || state < WEBP_DEMUX_PARSED_HEADER)
            refuse();
    }

    uint32_t get(WebPFormatFeature feature) const { return WebPDemuxGetI(demuxer_.get(), feature); }
    Size size() const {
        return checked_size(input_, get(WEBP_FF_CANVAS_WIDTH), get(WEBP_FF_CANVAS_HEIGHT));
    }
    void check_whole() const {
        if (truncated_)
            refuse();
    }

    // Frames are counted from 1. An iterator owns nothing: it points into the file.
    WebPIterator frame(int number) const {
        WebPIterator frame{};
        if (!WebPDemuxGetFrame(demuxer_.get(), number, &frame) || !frame.complete)
            refuse();
        return frame;
    }

    int orientation() const {
        WebPChunkIterator chunk{};
        if (!WebPDemuxGetChunk(demuxer_.get(), "EXIF", 1, &chunk))
            return 1;
        // Some programs keep the label that the block has in a JPEG.
        const std::span block(chunk.chunk.bytes, chunk.chunk.size);
        return exif_orientation(block.size() > 6 && block[0] == 'E' ? block.subspan(6) : block);
    }

    // libwebp makes it `divisor` times smaller as it goes, which saves a photo's memory.
    Image decode(const WebPIterator& frame, int divisor = 1) const {
        WebPDecoderConfig config;
        if (!WebPInitDecoderConfig(&config) ||
            WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &config.input))
            refuse();
        const Size full = checked_size(input_, config.input.width, config.input.height);
        if (full != Size{frame.width, frame.height})
            refuse();
        const Size size{(full.width + divisor - 1) / divisor,
                        (full.height + divisor - 1) / divisor};
        const bool needs_full_size = config.input.format == webp_lossless_format;
        check_fits_in_memory(input_, needs_full_size ? full : size, "for this kind of WebP");

        std::vector<uint8_t> samples(4 * size.area());
        config.options.use_scaling = divisor > 1;
        config.options.scaled_width = size.width;
        config.options.scaled_height = size.height;
        config.output.colorspace = MODE_RGBA;
        config.output.is_external_memory = 1;
        config.output.u.RGBA = {samples.data(), 4 * size.width, samples.size()};
        if (WebPDecode(frame.fragment.bytes, frame.fragment.size, &config))
            refuse();
        Image image(size);
        RowConverter converter;
        for (int y = 0; y < size.height; ++y) {
            const auto row = std::span(samples).subspan(4 * image.index(0, y));
            image.paint(converter.from_samples(row, size.width, {.samples = 4, .has_alpha = true}),
                        0, y, false);
        }
        return image;
    }

private:
    [[noreturn]] void refuse() const {
        if (truncated_)
            input_.fail_short();
        input_.fail_damaged("cannot read this WebP: it is damaged");
    }

    Input& input_;
    std::string bytes_;
    bool truncated_ = false;
    std::unique_ptr<WebPDemuxer, void (*)(WebPDemuxer*)> demuxer_{nullptr, WebPDemuxDelete};
};

void paint_webp_frame(const WebpFile& file, const WebPIterator& frame, Image& canvas) {
    canvas.paint(file.decode(frame), frame.x_offset, frame.y_offset,
                 frame.blend_method == WEBP_MUX_BLEND);
}

} // namespace

bool is_animated_webp(Input& input) {
    const std::string_view head = input.peek(21);
    return head.size() >= 21 && head.substr(12, 4) == "VP8X" && (head[20] & ANIMATION_FLAG);
}

void decode_webp(Input& input, Fitter& fitter) {
    const WebpFile file(input);
    const Size size = file.size();
    const WebPIterator frame = file.frame(1);
    Image image;
    if (file.get(WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG) {
        check_fits_in_memory(input, size, "for this kind of WebP");
        image = Image(size);
        paint_webp_frame(file, frame, image);
        fitter.begin(size);
        if (file.get(WEBP_FF_FRAME_COUNT) > 1)
            note_further_frames(input);
    } else {
        file.check_whole();
        const int orientation = file.orientation();
        // Leave the fitter at least two pixels to average for each of the panel's.
        const int divisor = size.area() <= max_pixel_art_pixels
                                ? 1
                                : std::max(1, fitter.reduction(size, orientation) / 2);
        image = file.decode(frame, divisor);
        fitter.begin(size, orientation, divisor);
    }
    for (int y = 0; y < image.size.height; ++y)
        fitter.add_row(y, image.row(y));
}

Animation decode_webp_animation(Input& input, AnimationBuilder& builder) {
    const WebpFile file(input);
    Image& canvas = builder.begin(file.size());
    try {
        const int count = std::max(1, static_cast<int>(file.get(WEBP_FF_FRAME_COUNT)));
        builder.check_frame_count(count);
        for (int number = 1; number <= count; ++number) {
            const WebPIterator frame = file.frame(number);
            paint_webp_frame(file, frame, canvas);
            builder.add_frame(std::chrono::milliseconds(frame.duration));
            if (frame.dispose_method == WEBP_MUX_DISPOSE_BACKGROUND)
                canvas.erase(frame.x_offset, frame.y_offset, {frame.width, frame.height});
        }
        file.check_whole();
    } catch (const DamagedImage& error) {
        builder.keep_frames_before(error);
    }
    return builder.finish(static_cast<int>(file.get(WEBP_FF_LOOP_COUNT)));
}

} // namespace pmoled
