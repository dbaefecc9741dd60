// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace pmoled {

// Unpacks the pixels of a GIF's frame, which is most of the work of playing it. giflib can do that
// too, but walks each code's string up to three times and then copies it, where this walks it once.
class LzwDecoder {
public:
    // Gives the next bytes of codes, and none at their end.
    using Source = std::function<std::span<const uint8_t>()>;

    // A pixel has up to 8 bits.
    LzwDecoder(int pixel_bits, size_t width, Source source);

    // A byte a pixel, until the next call. It is empty if the codes end too soon.
    std::span<const uint8_t> next_row();
    // Whether a code was not in the table. The newest string stood in for it.
    bool damaged() const { return damaged_; }

private:
    // The pixels that a code stands for are those of an earlier code, and one more.
    struct String {
        uint16_t earlier;
        uint16_t length;
        uint8_t last;
    };
    // This is copied to a local variable for each row, which the compiler can keep in registers.
    struct State {
        std::span<const uint8_t> bytes = {};
        uint32_t bits = 0;
        int bit_count = 0;
        int code_bits = 0;
        unsigned next_code = 0;
        // The string before this one, with its own first pixel added. After a clear code there is
        // none, and the length is 0.
        String pending = {};
    };

    int pixel_bits_;
    size_t width_;
    Source source_;
    std::vector<String> strings_;
    State state_;
    // The row, and what the last string has reached beyond it.
    std::vector<uint8_t> pixels_;
    size_t beyond_ = 0;
    bool damaged_ = false;
};

} // namespace pmoled
