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

void read_bits(Input& input, const Raster& raster, std::span<uint8_t> samples) {
    uint8_t byte = 0;
    for (size_t x = 0; x < samples.size(); ++x) {
        bool one = false;
        if (raster.plain) {
            const char digit = first_digit(input, "a pixel");
            if (digit > '1')
                refuse(input, "a pixel is neither 0 nor 1");
            one = digit == '1';
        } else {
            byte = x % 8 ? byte << 1 : input.byte();
            one = byte & 0x80;
        }
        samples[x] = one == raster.one_is_white ? 255 : 0;
    }
}

void read_samples(Input& input, const Raster& raster, std::span<uint8_t> samples) {
    if (raster.max_value == 0)
        return read_bits(input, raster, samples);
    if (raster.max_value == 255 && !raster.plain)
        return input.read(samples);
    for (uint8_t& sample : samples) {
        auto value = static_cast<uint32_t>(raster.plain ? number(input, "a sample") : input.byte());
        if (!raster.plain && raster.max_value > 255)
            value = value << 8 | input.byte();
        if (value > raster.max_value)
            refuse(input, "a sample is above the maximum that the header gives");
        sample = (value * 255 + raster.max_value / 2) / raster.max_value;
    }
}

void read_raster(Input& input, const Raster& raster, Fitter& fitter) {
    std::vector<Pixel> row(raster.size.width);
    std::vector<uint8_t> samples(row.size() * raster.channels);
    fitter.begin(raster.size);
    for (int y = 0; y < raster.size.height; ++y) {
        read_samples(input, raster, samples);
        for (size_t x = 0; x < row.size(); ++x)
            row[x] = pixel_from_samples(&samples[x * raster.channels], raster.channels);
        fitter.add_row(y, row);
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
