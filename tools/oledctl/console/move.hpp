// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/saved/saved.hpp"

namespace pmoled {

/// Whether any virtual terminal is on the panel.
bool has_console(const DriverPanel& panel);

/// Puts the console on the panel, takes it off, or has the panel follow it. Needs root.
void move_console(const DriverPanel& panel, const ConsoleChoice& choice);

/// Follows the console in this process, and moves no terminal. Needs root.
[[noreturn]] void follow_console(const DriverPanel& panel, const ConsoleChoice& choice);

/// If there is a monitor, gives it the console, unless the user has asked for that to be on a panel
/// or has placed it with fbcon=map:. Needs root.
void give_console_to_monitor();

/// Before a loan: gives a console that was asked for its old screen and font. Returns what
/// return_console() needs afterwards, which is Auto if the kernel has put the console here.
ConsoleChoice vacate_console(const DriverPanel& panel);
void return_console(const DriverPanel& panel, const ConsoleChoice& was);

/// What move_console() was last asked for since boot; Auto if it has not been called.
ConsoleChoice last_console_choice(const DriverPanel& panel);

} // namespace pmoled
