// SPDX-License-Identifier: GPL-2.0-only
// Files of NAME=VALUE lines, such as /etc/os-release and those in /etc/default.
#pragma once

#include <string>
#include <vector>

namespace pmoled {

/// The last value that the files which match a pattern give, without the quotes round it.
std::string variable_in(const std::string& pattern, const std::string& name);

/// Splits at blanks, and takes away quotes, as systemd does with $OPTIONS.
std::vector<std::string> unquoted_words(const std::string& text);

} // namespace pmoled
