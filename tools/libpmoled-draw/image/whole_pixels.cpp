// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/whole_pixels.hpp"

#include "common/ink_box.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

namespace pmoled {
namespace {

// An image at its own resolution counts as pixel art if it has no more greys than this.
constexpr int max_pixel_art_greys = 32;

// From the QR standard, in squares: the smallest and largest code, the target in three of its
// corners, and the margin.
constexpr int qr_min_side = 21;
constexpr int qr_max_side = 177;
constexpr int qr_target_side = 7;
constexpr int qr_margin = 4;

bool repeats_row_above(const Image& image, int y) {
    const auto repeats = [&](const std::vector<uint8_t>& plane) {
        const uint8_t* row = &plane[image.index(0, y)];
        return std::equal(row, row + image.size.width, row - image.size.width);
    };
    return y > 0 && repeats(image.greys) && repeats(image.alphas);
}

// The side of the largest squares of one colour that tile the image.
int square_side(const Image& image) {
    int side = std::gcd(image.size.width, image.size.height);
    for (int y = 0; y < image.size.height && side > 1; ++y) {
        if (repeats_row_above(image, y))
            continue;
        side = std::gcd(side, y);
        for (int x = 1; x < image.size.width && side > 1; ++x)
            if (image.at(x, y) != image.at(x - 1, y))
                side = std::gcd(side, x);
    }
    return side;
}

// Of an image that is made of such squares. Transparency counts as a grey of its own. The count
// may stop once it is past max_pixel_art_greys.
int count_greys(const Image& image, int side) {
    std::array<bool, 257> seen{};
    int count = 0;
    for (int y = 0; y < image.size.height && count <= max_pixel_art_greys; y += side) {
        for (int x = 0; x < image.size.width; x += side) {
            const Pixel pixel = image.at(x, y);
            count += !std::exchange(seen[pixel.alpha ? pixel.grey : 256], true);
        }
    }
    return count;
}

// The least and the most ink that the pixels have.
struct InkRange {
    int least = 255;
    int most = 0;

    void add(int ink) {
        least = std::min(least, ink);
        most = std::max(most, ink);
    }
    bool full() const { return least == 0 && most == 255; }
};

// If ink is dark, and if it is light. Whatever is transparent is paper.
std::pair<InkRange, InkRange> ink_ranges(const Image& image) {
    InkRange dark;
    InkRange light;
    // The smallest code has several rows even among every fifth, and they have its ink and paper.
    const int step = std::clamp(image.size.height / 128, 1, 5);
    for (int y = 0; y < image.size.height && !(dark.full() && light.full()); y += step) {
        const PixelRow row = image.row(y);
        InkRange greys;
        for (const uint8_t grey : row.greys)
            greys.add(grey);
        light.add(greys.least);
        light.add(greys.most);
        if (row.opaque()) {
            dark.add(255 - greys.least);
            dark.add(255 - greys.most);
        }
        for (size_t x = 0; x < row.alphas.size(); ++x)
            dark.add(row.alphas[x] - row.greys[x]);
    }
    return {dark, light};
}

// Whether the three targets, and the dotted lines between them, are where they belong.
template <typename IsInk>
bool has_qr_patterns(int side, IsInk is_ink) {
    for (int y = 0; y < qr_target_side; ++y) {
        for (int x = 0; x < qr_target_side; ++x) {
            const bool ink = std::max(std::abs(x - 3), std::abs(y - 3)) != 2;
            if (is_ink(x, y) != ink || is_ink(side - 1 - x, y) != ink ||
                is_ink(x, side - 1 - y) != ink)
                return false;
        }
    }
    for (int i = qr_target_side; i < side - qr_target_side; ++i)
        if (is_ink(i, qr_target_side - 1) != (i % 2 == 0) ||
            is_ink(qr_target_side - 1, i) != (i % 2 == 0))
            return false;
    return true;
}

std::optional<Bitmap> find_qr_code_in_ink(const Image& image, bool light_ink, InkRange range) {
    if (range.least == range.most)
        return std::nullopt;
    const int middle = (range.least + range.most) / 2;
    const auto inked = [&](int x, int y) {
        const Pixel pixel = image.at(x, y);
        return (light_ink ? pixel.grey : pixel.alpha - pixel.grey) > middle;
    };

    const InkBox ink = find_ink_box(image.size, inked);
    const Size box = ink.size;

    for (int side = qr_min_side; side <= std::min({qr_max_side, box.width, box.height});
         side += 4) {
        const auto is_ink = [&](int x, int y) {
            return inked(ink.x + (2 * x + 1) * box.width / (2 * side),
                         ink.y + (2 * y + 1) * box.height / (2 * side));
        };
        // In a code that has been turned, another corner is the one without a target.
        const auto fits_with_free_corner = [&](bool at_left, bool at_top) {
            return has_qr_patterns(side, [&](int x, int y) {
                return is_ink(at_left ? side - 1 - x : x, at_top ? side - 1 - y : y);
            });
        };
        if (!fits_with_free_corner(false, false) && !fits_with_free_corner(true, false) &&
            !fits_with_free_corner(false, true) && !fits_with_free_corner(true, true))
            continue;
        Bitmap code({side, side});
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x)
                code.set(x, y, is_ink(x, y) == light_ink);
        return code;
    }
    return std::nullopt;
}

} // namespace

std::optional<Size> pixel_art_size(const Image& image, Size panel) {
    const int side = square_side(image);
    const Size squares{image.size.width / side, image.size.height / side};
    const int factor = std::min(panel.width / squares.width, panel.height / squares.height);
    if (factor == 0)
        return std::nullopt;
    const int greys = count_greys(image, side);
    if (greys < 2 || (side == 1 && greys > max_pixel_art_greys))
        return std::nullopt;
    return Size{squares.width * factor, squares.height * factor};
}

std::optional<Bitmap> find_qr_code(const Image& image) {
    const auto [dark, light] = ink_ranges(image);
    const std::optional<Bitmap> code = find_qr_code_in_ink(image, false, dark);
    return code ? code : find_qr_code_in_ink(image, true, light);
}

std::optional<Fitted> fit_qr_code(const Bitmap& code, Size panel) {
    const int factor = std::min(panel.width, panel.height) / (code.width() + 2);
    if (factor == 0)
        return std::nullopt;
    const Bitmap large = code.enlarged(factor);
    // At least three of the four corners are ink.
    const int last = code.width() - 1;
    const bool paper_is_lit =
        code.get(0, 0) + code.get(last, 0) + code.get(0, last) + code.get(last, last) < 2;
    Fitted fitted(panel);
    fitted.whole_pixels = true;
    for (int y = 0; y < panel.height; ++y) {
        for (int x = 0; x < panel.width; ++x) {
            const int code_x = x - (panel.width - large.width()) / 2;
            const int code_y = y - (panel.height - large.height()) / 2;
            const int outside = std::max(
                {-code_x, -code_y, code_x + 1 - large.width(), code_y + 1 - large.height()});
            const bool lit = outside > 0 ? paper_is_lit : large.get(code_x, code_y);
            if (outside <= qr_margin * factor)
                fitted.set(x, y, Pixel::from_grey(lit ? 255 : 0));
        }
    }
    return fitted;
}

} // namespace pmoled
