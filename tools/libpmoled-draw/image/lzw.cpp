// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/lzw.hpp"

#include <cstring>

namespace pmoled {
namespace {

constexpr int max_code_bits = 12;
// No string is longer than this either, as each is one pixel longer than an earlier one.
constexpr unsigned max_codes = 1 << max_code_bits;

} // namespace

LzwDecoder::LzwDecoder(int pixel_bits, size_t width, Source source)
    : pixel_bits_(pixel_bits), width_(width), source_(std::move(source)),
      strings_(max_codes), state_{.code_bits = pixel_bits + 1, .next_code = (1U << pixel_bits) + 2},
      pixels_(width + max_codes) {
    for (int pixel = 0; pixel < 1 << pixel_bits; ++pixel)
        strings_[pixel] = {0, 1, static_cast<uint8_t>(pixel)};
}

std::span<const uint8_t> LzwDecoder::next_row() {
    const unsigned clear_code = 1U << pixel_bits_;
    const unsigned end_code = clear_code + 1;
    String* const strings = strings_.data();
    uint8_t* const row_end = pixels_.data() + width_;
    std::memmove(pixels_.data(), row_end, beyond_);
    uint8_t* out = pixels_.data() + beyond_;
    State now = state_;
    while (out < row_end) {
        for (; now.bit_count < now.code_bits; now.bit_count += 8) {
            if (now.bytes.empty())
                now.bytes = source_();
            if (now.bytes.empty())
                return {};
            now.bits |= now.bytes.front() << now.bit_count;
            now.bytes = now.bytes.subspan(1);
        }
        unsigned code = now.bits & ((1U << now.code_bits) - 1);
        now.bits >>= now.code_bits;
        now.bit_count -= now.code_bits;
        if (code == clear_code) {
            now.code_bits = pixel_bits_ + 1;
            now.next_code = end_code + 1;
            now.pending.length = 0;
            continue;
        }

        // Each code adds a string: the one before it, and its own first pixel. If the code is that
        // of the new string itself, the pixel is the first of the string before.
        const bool adds = now.pending.length > 0 && now.next_code < max_codes;
        if (adds)
            strings[now.next_code++] = now.pending;
        if (code >= now.next_code) {
            damaged_ = true;
            code = now.next_code - 1;
        }
        if (code == end_code)
            return {};
        const String* string = &strings[code];
        const uint16_t length = string->length;
        for (uint8_t* to = out + length; to != out; string = &strings[string->earlier])
            *--to = string->last;
        if (adds)
            strings[now.next_code - 1].last = *out;
        now.pending = {static_cast<uint16_t>(code), static_cast<uint16_t>(length + 1), *out};
        out += length;
        if (now.next_code >> now.code_bits && now.code_bits < max_code_bits)
            ++now.code_bits;
    }
    state_ = now;
    beyond_ = out - row_end;
    return {pixels_.data(), width_};
}

} // namespace pmoled
