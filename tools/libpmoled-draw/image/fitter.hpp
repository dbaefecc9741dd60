// SPDX-License-Identifier: MIT
#pragma once

#include "pmoled/draw.hpp"

#include <optional>

namespace pmoled {

// `grey` is already multiplied by `alpha`, so pixels can be averaged. The default is transparent.
struct Pixel {
    uint8_t grey = 0;
    uint8_t alpha = 0;

    static Pixel from_grey(unsigned grey, unsigned alpha = 255) {
        return {static_cast<uint8_t>((grey * alpha + 127) / 255), static_cast<uint8_t>(alpha)};
    }
    // The weights are those of the driver's luma conversion.
    static Pixel from_rgb(unsigned red, unsigned green, unsigned blue, unsigned alpha = 255) {
        return from_grey((77 * red + 150 * green + 29 * blue) >> 8, alpha);
    }
    Pixel over(Pixel below) const {
        const auto mix = [&](int top, int bottom) {
            return static_cast<uint8_t>(top + (bottom * (255 - alpha) + 127) / 255);
        };
        return {mix(grey, below.grey), mix(alpha, below.alpha)};
    }
    bool operator==(const Pixel&) const = default;
};

// An image at its own size.
struct Image {
    Size size;
    std::vector<Pixel> pixels;

    Pixel& at(int x, int y) { return pixels[y * size.width + x]; }
    const Pixel& at(int x, int y) const { return pixels[y * size.width + x]; }
    std::span<const Pixel> row(int y) const { return {&at(0, y), static_cast<size_t>(size.width)}; }
    // Paints a frame of an animation at that place, over what is there or instead of it.
    void paint(const Image& frame, int left, int top, bool blend);
};

// An image at the panel's size. The margins that fitting leaves are transparent.
struct Fitted {
    Size size;
    std::vector<Pixel> pixels;
    // Whether the image itself, margins aside, has transparent parts.
    bool has_transparency = false;
    // Whether it was sized as pixel art or a QR code.
    bool whole_pixels = false;
};

// Scales an image to the panel as its rows arrive, so that the image is never in memory whole.
// Reducing averages by area; enlarging repeats pixels, which keeps icons crisp.
class Fitter {
public:
    Fitter(Size panel, Fit fit) : panel_(panel), fit_(fit) {}
    // To exactly this size, centred.
    Fitter(Size panel, Size placed) : panel_(panel), fit_(Fit::Max), placed_(placed) {}

    // Also keeps a copy of the image as it is decoded, if it is upright. Of one that is larger than
    // that, the copy is a small sample of evenly spaced rows and columns.
    void keep_original(size_t max_pixels) { max_kept_pixels_ = max_pixels; }
    // Null if it was not kept.
    const Image* original() const { return original_.pixels.empty() ? nullptr : &original_; }
    bool original_is_sample() const { return original_is_sample_; }

    // `orientation` is EXIF's, 1 to 8. With a `divisor` the decoder has already made the image
    // that many times smaller than `stored`, rounding up.
    void begin(Size stored, int orientation = 1, int divisor = 1);
    // How many times larger the image is than it will appear, along the axis reduced least.
    int reduction(Size stored, int orientation) const;
    // Rows are summed. They may come in any order, and in several parts that are transparent
    // elsewhere, as the passes of an interlaced image do.
    void add_row(int y, std::span<const Pixel> row);
    Fitted finish() const;

private:
    // The stored rows or columns that make one of the panel's, and their shares in it.
    struct SourceRange {
        int first = 0;
        int last = -1;
        float first_share = 0;
        float middle_share = 0;
        float last_share = 0;

        bool empty() const { return last < first; }
    };
    struct Sum {
        float grey = 0;
        float alpha = 0;
    };

    Size placed(Size upright) const;
    static std::vector<SourceRange> source_ranges(int panel, int placed, int stored, bool reversed);
    void begin_original(Size stored, Size decoded);
    void reduce(std::span<const Pixel> row);

    Size panel_;
    Fit fit_;
    std::optional<Size> placed_;
    size_t max_kept_pixels_ = 0;
    Image original_;
    bool original_is_sample_ = false;
    int sample_step_ = 1;
    bool transposed_ = false;
    std::vector<SourceRange> columns_;
    std::vector<SourceRange> rows_;
    std::vector<Sum> reduced_row_;
    std::vector<Sum> sums_;
};

Fitted fit_whole_image(const Image& image, Fitter fitter);

} // namespace pmoled
