// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/run/i2c_file.hpp"

namespace pmoled::emulation {

struct Launch {
    std::vector<std::string> command;
    std::string card;   // the real panel
    sim::Module module; // the panel that the program was written for
    BusAddress place;
};

// Runs the command with the emulated panel on its bus, and returns its exit status. If a signal
// ended it, this process ends by the same signal.
int launch(const Launch& wanted);

} // namespace pmoled::emulation
