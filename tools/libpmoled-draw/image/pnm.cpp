// SPDX-License-Identifier: MIT
// PBM, PGM and PPM, and ffmpeg's raw frames, which are the same without a header. libnetpbm ends
// the process on an error unless told otherwise, and reads only from stdio.
#include "libpmoled-draw/image/formats.hpp"

#include <algorithm>

namespace pmoled {
namespace {

bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

[[noreturn]] void refuse(const Input& input, const std::string& cause) {
    input.fail("cannot read this PNM: " + cause);
}

// A comment counts as the line end that closes it.
char next_char(Input& input) {
    char c = static_cast<char>(input.byte());
    if (c == '#')
        while (c != '\n' && c != '\r')
            c = static_cast<char>(input.byte());
    return c;
}

char first_digit(Input& input, const char* what) {
    char c = next_char(input);
    while (is_space(c))
        c = next_char(input);
    if (!is_digit(c))
        refuse(input, std::string(what) + " is not a number");
    return c;
}

int64_t number(Input& input, const char* what) {
    int64_t value = first_digit(input, what) - '0';
    while (!input.at_end() && is_digit(input.peek()[0])) {
        value = value * 10 + (input.byte() - '0');
        if (value > UINT32_MAX)
            refuse(input, std::string(what) + " is too large");
    }
    return value;
}

struct Raster {
    Size size;
    int channels = 1;
    // 0 for one bit a pixel.
    unsigned max_value = 255;
    bool plain = false;
    bool one_is_white = false;
};

// To a byte a pixel, which is 0 or 1.
void read_plain_bits(Input& input, std::span<uint8_t> bits) {
    for (uint8_t& bit : bits) {
        bit = first_digit(input, "a pixel") - '0';
        if (bit > 1)
            refuse(input, "a pixel is neither 0 nor 1");
    }
}

void read_bits(Input& input, const Raster& raster, Fitter& fitter) {
    Palette palette;
    palette.set(raster.one_is_white ? 1 : 0, Pixel::from_grey(255));
    const size_t width = raster.size.width;
    const int bits = raster.plain ? 8 : 1;
    std::vector<uint8_t> bytes((width * bits + 7) / 8);
    RowConverter converter;
    for (int y = 0; y < raster.size.height; ++y) {
        if (raster.plain)
            read_plain_bits(input, bytes);
        else
            input.read(bytes);
        fitter.add_row(y, converter.from_indices(bytes, width, bits, palette));
    }
}

// Reads a row into the start of `bytes`, as samples from 0 to 255.
void read_sample_row(Input& input, const Raster& raster, std::span<uint8_t> bytes) {
    if (!raster.plain)
        input.read(bytes);
    const uint32_t max = raster.max_value;
    if (max == 255 && !raster.plain)
        return;
    const size_t count = static_cast<size_t>(raster.size.width) * raster.channels;
    for (size_t i = 0; i < count; ++i) {
        const auto value = static_cast<uint32_t>(raster.plain ? number(input, "a sample")
                                                 : max > 255  ? bytes[2 * i] << 8 | bytes[2 * i + 1]
                                                              : bytes[i]);
        if (value > max)
            refuse(input, "a sample is above the maximum that the header gives");
        bytes[i] = (value * 255 + max / 2) / max;
    }
}

void read_raster(Input& input, const Raster& raster, Fitter& fitter) {
    fitter.begin(raster.size);
    if (raster.max_value == 0)
        return read_bits(input, raster, fitter);
    const size_t width = raster.size.width;
    std::vector<uint8_t> bytes(width * raster.channels * (raster.max_value > 255 ? 2 : 1));
    RowConverter converter;
    for (int y = 0; y < raster.size.height; ++y) {
        read_sample_row(input, raster, bytes);
        fitter.add_row(y, converter.from_samples(bytes, width, {raster.channels}));
    }
}

// One character ends the header, and the next is a pixel whatever its value. But a program on
// Windows that ends the header's other lines with CR LF ends the last so too.
void end_header(Input& input, bool crlf) {
    const char c = next_char(input);
    if (!is_space(c))
        refuse(input, "no white space follows the header");
    if (crlf && c == '\r' && input.peek().starts_with('\n'))
        input.consume(1);
}

} // namespace

void decode_pnm(Input& input, Fitter& fitter) {
    input.skip(1);
    const int type = input.byte() - '0';
    const bool crlf = input.peek(2).starts_with("\r\n");
    const int64_t width = number(input, "the width");
    Raster raster{checked_size(input, width, number(input, "the height"))};
    raster.plain = type <= 3;
    raster.channels = type % 3 == 0 ? 3 : 1;
    raster.max_value = 0;
    if (type % 3 != 1) {
        raster.max_value = static_cast<unsigned>(number(input, "the maximum value"));
        if (raster.max_value < 1 || raster.max_value > UINT16_MAX)
            refuse(input, "the maximum value is not from 1 to 65535");
    }
    end_header(input, crlf);
    read_raster(input, raster, fitter);
}

Fitted read_raw_frame(Input& input, RawFormat format, Size frame, Size panel, Fit fit) {
    Raster raster{checked_size(input, frame.width, frame.height)};
    raster.channels = format == RawFormat::Rgb24 ? 3 : 1;
    raster.max_value = format == RawFormat::MonoB || format == RawFormat::MonoW ? 0 : 255;
    raster.one_is_white = format == RawFormat::MonoB;
    Fitter fitter(panel, fit);
    read_raster(input, raster, fitter);
    return fitter.finish();
}

} // namespace pmoled
