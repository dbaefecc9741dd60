// SPDX-License-Identifier: GPL-2.0-only
// The file that show or play reads, and oledctl's advice on what the library finds wrong with it.
#pragma once

#include "libpmoled-draw/image/input.hpp"

#include <functional>

namespace pmoled {

// "-" is standard input.
Input open_picture_input(const std::string& operand);

// Calls `read`. Where oledctl knows the remedy for an error that it throws, adds that to its text.
void read_with_advice(const Input& input, const std::function<void()>& read);

// The input's notes since the last call, each with the input's name and what to try.
std::vector<std::string> take_warnings(Input& input);
void print_warnings(Input& input);

} // namespace pmoled
