// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <string>

namespace pmoled {

/// Gives a file new content in one step, so that a loss of power leaves the old or the new.
/// A link is followed, and a file that exists keeps its permissions. Throws Error.
void replace_file(const std::string& path, const std::string& content);

} // namespace pmoled
