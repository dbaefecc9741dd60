// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/command.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/system/precedence.hpp"

#include <cstdio>

namespace pmoled {

/// The whole of a command that prints one on/off setting, or changes it.
inline Exit run_switch(const Args& args, const char* name, bool (Panel::*get)() const,
                       void (Panel::*set)(bool)) {
    if (args.operands().empty()) {
        std::puts((args.panel().*get)() ? "on" : "off");
        return Exit::Ok;
    }
    const size_t choice = parse_choice(args.operands()[0], name, {"on", "off", "toggle"});
    DriverPanel panel = args.panel();
    // Two toggles at once must not both start from the same state. The device's directory is the
    // contrast's to lock, where this would end a fade.
    const Precedence precedence(panel.device().sysfs + "/uevent");
    precedence.wait_for_earlier();
    (panel.*set)(choice == 2 ? !(panel.*get)() : choice == 0);
    return Exit::Ok;
}

} // namespace pmoled
