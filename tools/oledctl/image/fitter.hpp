// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "libpmoled/bitmap.hpp"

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
    bool operator==(const Pixel&) const = default;
};

// An image at the panel's size. The margins that fitting leaves are transparent.
struct Fitted {
    Size size;
    std::vector<Pixel> pixels;
    // Whether the image itself, margins aside, has transparent parts.
    bool has_transparency = false;
};

enum class Fit { Contain, Cover, Stretch, None };

// Scales an image to the panel as its rows arrive, so that the image is never in memory whole.
// Reducing averages by area; enlarging repeats pixels, which keeps icons crisp.
class Fitter {
public:
    Fitter(Size panel, Fit fit) : panel_(panel), fit_(fit) {}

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
    void reduce(std::span<const Pixel> row);

    Size panel_;
    Fit fit_;
    bool transposed_ = false;
    std::vector<SourceRange> columns_;
    std::vector<SourceRange> rows_;
    std::vector<Sum> reduced_row_;
    std::vector<Sum> sums_;
};

} // namespace pmoled
