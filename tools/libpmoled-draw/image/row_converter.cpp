// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/row_converter.hpp"

namespace pmoled {
namespace {

void copy_channel(const uint8_t* samples, size_t step, std::span<uint8_t> out) {
#pragma GCC unroll 8
    for (size_t x = 0; x < out.size(); ++x)
        out[x] = samples[x * step];
}

void mix_colours(const uint8_t* sample, SampleLayout layout, std::span<uint8_t> out) {
    const unsigned first = layout.blue_first ? blue_weight : red_weight;
    const unsigned third = layout.blue_first ? red_weight : blue_weight;
#pragma GCC unroll 8
    for (uint8_t& grey : out) {
        grey = (first * sample[0] + green_weight * sample[1] + third * sample[2]) >> 8;
        sample += layout.samples;
    }
}

template <int bits>
void look_up_bytes(std::span<const uint8_t> bytes, const uint8_t* table, uint8_t* out) {
    for (const unsigned byte : bytes) {
#pragma GCC unroll 8
        for (int shift = 8 - bits; shift >= 0; shift -= bits)
            *out++ = table[byte >> shift & ((1 << bits) - 1)];
    }
}

std::span<const uint8_t> look_up(std::span<const uint8_t> bytes, size_t width, int bits,
                                 const uint8_t* table, std::vector<uint8_t>& out) {
    bytes = bytes.first((width * bits + 7) / 8);
    out.resize(bytes.size() * 8 / bits);
    const auto expand = bits == 1   ? look_up_bytes<1>
                        : bits == 2 ? look_up_bytes<2>
                        : bits == 4 ? look_up_bytes<4>
                                    : look_up_bytes<8>;
    expand(bytes, table, out.data());
    return {out.data(), width};
}

} // namespace

Palette Palette::of_greys(int bits) {
    Palette palette;
    const int white = (1 << bits) - 1;
    for (int i = 0; i <= white; ++i)
        palette.greys[i] = i * 255 / white;
    return palette;
}

PixelRow RowConverter::from_samples(std::span<const uint8_t> bytes, size_t width,
                                    SampleLayout layout) {
    if (layout.samples == 1)
        return {bytes.first(width)};
    greys_.resize(width);
    if (layout.samples == 2)
        copy_channel(bytes.data(), 2, greys_);
    else
        mix_colours(bytes.data(), layout, greys_);
    if (!layout.has_alpha)
        return {greys_};

    alphas_.resize(width);
    copy_channel(&bytes[layout.samples - 1], layout.samples, alphas_);
    const PixelRow row = PixelRow::of(greys_, alphas_);
    uint8_t* const greys = greys_.data();
    for (size_t x = 0; x < row.alphas.size(); ++x)
        greys[x] = Pixel::from_grey(greys[x], row.alphas[x]).grey;
    return row;
}

PixelRow RowConverter::from_indices(std::span<const uint8_t> bytes, size_t width, int bits,
                                    const Palette& palette) {
    const auto greys = look_up(bytes, width, bits, palette.greys.data(), greys_);
    if (palette.opaque)
        return {greys};
    return PixelRow::of(greys, look_up(bytes, width, bits, palette.alphas.data(), alphas_));
}

} // namespace pmoled
