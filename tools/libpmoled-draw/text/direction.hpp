// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <string>
#include <vector>

// Right-to-left text, by Unicode's bidirectional algorithm.
namespace pmoled {

inline constexpr char32_t no_form = 0xfeff;

struct DirectedLine {
    // For fonts that are not shaped, each character with Arabic letters in their joined forms and
    // brackets mirrored. Where two letters have become one, the other is `no_form`.
    std::u32string forms;
    // For each character, how deeply it is nested in changes of direction. Odd is right to left.
    std::vector<int8_t> levels;
    // By its first letter.
    bool right_to_left = false;
};

DirectedLine resolve_directions(std::u32string line);

// For the characters of one row, after wrapping: their indices from left to right.
std::vector<int> left_to_right_order(std::vector<int8_t> levels, bool right_to_left);

} // namespace pmoled
