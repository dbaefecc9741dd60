// SPDX-License-Identifier: GPL-2.0-only
// The file that show or play reads, and oledctl's advice on what the library finds wrong with it.
#pragma once

#include "pmoled/draw.hpp"

#include <functional>

namespace pmoled {

// Here and below, `operand` is a path, or "-" for standard input.
PictureReader open_picture_input(const std::string& operand, Size size,
                                 const PictureOptions& options);

// Calls `read`. Where oledctl knows the remedy for an error that it throws, adds that to its text.
void read_with_advice(const std::string& operand, const std::function<void()>& read);

// The note with the input's name, and what to try.
std::string picture_warning(const std::string& operand, const PictureNote& note);
void print_warnings(const std::string& operand, const std::vector<PictureNote>& notes);

} // namespace pmoled
