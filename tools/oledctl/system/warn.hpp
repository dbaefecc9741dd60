// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdio>
#include <string>

namespace pmoled {

/// Tells the user of a problem that does not end the command.
inline void warn(const std::string& message) {
    std::fprintf(stderr, "oledctl: warning: %s\n", message.c_str());
}

} // namespace pmoled
