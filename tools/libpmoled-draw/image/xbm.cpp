// SPDX-License-Identifier: MIT
// XBM is C source: two #defines and an array. A set bit is lit, as in the Arduino libraries for
// which these files are made. Debian's reader is a part of Xlib, and takes no comments or PROGMEM.
#include "libpmoled-draw/image/formats.hpp"

#include <cctype>
#include <cstdlib>

namespace pmoled {
namespace {

constexpr size_t max_c_word_length = 256;

bool is_c_word_character(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) || c == '_';
}

// A name, a number or one other character. Comments and white space are passed over.
std::string next_c_token(Input& input) {
    for (;;) {
        const char c = static_cast<char>(input.byte());
        std::string token(1, c);
        if (c == '/' && input.peek().starts_with('/')) {
            while (input.byte() != '\n') {
            }
        } else if (c == '/' && input.peek().starts_with('*')) {
            input.skip(1);
            while (input.byte() != '*' || !input.peek().starts_with('/')) {
            }
            input.skip(1);
        } else if (!std::isspace(static_cast<unsigned char>(c))) {
            while (is_c_word_character(c) && token.size() < max_c_word_length && !input.at_end() &&
                   is_c_word_character(input.peek()[0]))
                token += static_cast<char>(input.byte());
            return token;
        }
    }
}

uint32_t xbm_number(const Input& input, const std::string& token, uint32_t max) {
    const bool binary = token.starts_with("0b");
    char* end = nullptr;
    const uint64_t value = std::strtoull(token.c_str() + (binary ? 2 : 0), &end, binary ? 2 : 0);
    if (token == "}")
        input.fail("cannot read this XBM: it has too few pixels for its size");
    if (*end != '\0' || !is_c_word_character(token[0]) || value > max)
        input.fail("cannot read this XBM: '" + token + "' is not a number from 0 to " +
                   std::to_string(max));
    return static_cast<uint32_t>(value);
}

} // namespace

void decode_xbm(Input& input, Fitter& fitter) {
    int64_t width = 0;
    int64_t height = 0;
    int bits = 8;
    std::string previous;
    for (std::string token; (token = next_c_token(input)) != "{"; previous = token) {
        if (std::isdigit(static_cast<unsigned char>(token[0]))) {
            if (previous.ends_with("width") || previous.ends_with("WIDTH"))
                width = xbm_number(input, token, UINT32_MAX);
            if (previous.ends_with("height") || previous.ends_with("HEIGHT"))
                height = xbm_number(input, token, UINT32_MAX);
        }
        if (token == "short") // the form of X10
            bits = 16;
    }
    const Size size = checked_size(input, width, height);

    fitter.begin(size);
    std::vector<Pixel> row(size.width);
    for (int y = 0; y < size.height; ++y) {
        uint32_t value = 0;
        for (int x = 0; x < size.width; ++x, value >>= 1) {
            if (x % bits == 0) {
                const std::string token = next_c_token(input);
                value =
                    xbm_number(input, token == "," ? next_c_token(input) : token, (1U << bits) - 1);
            }
            row[x] = Pixel::from_grey(value & 1 ? 255 : 0);
        }
        fitter.add_row(y, row);
    }
    const std::string token = next_c_token(input);
    if ((token == "," ? next_c_token(input) : token) != "}")
        input.fail("cannot read this XBM: it has too many pixels for its size");
    if (input.peek().starts_with(';'))
        input.skip(1);
}

} // namespace pmoled
