// SPDX-License-Identifier: GPL-2.0-only
// A service's command, as systemd has parsed it.
#pragma once

#include "oledctl/cli/error.hpp"

#include <cstdio>
#include <string>
#include <vector>

namespace pmoled {

inline UsageError cannot_repeat(const std::string& unit, const std::string& reason) {
    return UsageError("'oledctl run' cannot repeat " + unit + " exactly: " + reason,
                      "Without --run it is lent the panel, which serves every program.");
}

/// The text as one word of a unit's command. systemd still puts variables into it.
inline std::string as_unit_word(const std::string& text) {
    std::string word = "\"";
    for (const char letter : text) {
        char written[sizeof "\\xff"] = {letter, letter == '%' ? '%' : '\0'};
        if (const unsigned char code = letter; code < ' ' || code == '"' || code == '\\')
            std::snprintf(written, sizeof written, "\\x%02x", code);
        word += written;
    }
    return word + "\"";
}

#if PMOLED_SDBUS
/// The service's command as a value for ExecStart=, with the words of `wrapper` before it. Throws
/// cannot_repeat() if the service would then not run exactly as it does now.
std::string unit_command(const std::string& unit, std::vector<std::string> wrapper);
#else
inline std::string unit_command(const std::string& unit, const std::vector<std::string>&) {
    throw cannot_repeat(unit, "this oledctl is built without sd-bus");
}
#endif

} // namespace pmoled
