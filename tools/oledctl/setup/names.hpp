// SPDX-License-Identifier: GPL-2.0-only
// Names as people type them, and help with wrong ones.
#pragma once

#include "oledctl/cli/error.hpp"

#include <string_view>
#include <vector>

namespace pmoled {

std::string lower_case(std::string_view text);

/// Only the letters and digits, in lower case: "SSD1306_128*64" and "ssd1306-128x64" agree.
std::string name_key(std::string_view name);

/// The names that contain the typed one or, failing that, are fewest typing errors from it.
std::vector<std::string> nearest_names(std::string_view typed,
                                       const std::vector<std::string>& names);

/// "there is no KIND 'typed'", with the nearest names as the hint, or else all of them.
UsageError unknown_name_error(const std::string& kind, std::string_view typed,
                              const std::vector<std::string>& names);

/// The names in the driver's table of panels.
std::vector<std::string> panel_names();
std::vector<std::string> panel_and_board_names();

} // namespace pmoled
