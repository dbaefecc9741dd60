// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/run/i2c_file.hpp"

namespace pmoled::emulation {

struct Launch {
    std::vector<std::string> command;
    PanelDevice device; // the real panel
    sim::Module module; // the panel that the program was written for
    /// Where the program finds the emulated panel.
    I2cPlace place;
    bool blank_at_end;
    std::string unit; // the service that "oledctl keep" has put under "oledctl run", or empty
};

// Runs the command with the emulated panel on its bus, as launch() does.
int emulate(const Launch& wanted);

} // namespace pmoled::emulation
