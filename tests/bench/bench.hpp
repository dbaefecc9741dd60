// SPDX-License-Identifier: GPL-2.0-only
// The parts of the benchmark, and the drivers that they compare.
#pragma once

#include "film.hpp"
#include "report.hpp"
#include "targets.hpp"

namespace pmoled::bench {

enum class Driver { Pmoled, Ssd130x };
constexpr Driver drivers[] = {Driver::Pmoled, Driver::Ssd130x};

std::string name(Driver driver);
// A board for that driver. ssd130x is set up for the 128x64 SSD1306 and SH1106 only.
vm::BoardOptions wired(Driver driver, const std::string& panel, vm::Bus bus = vm::Bus::I2c);

// Defining one of these, in any file of this folder, adds a part to `make bench`.
struct Part {
    Part(const char* name, void (*measure)()) noexcept;
};

} // namespace pmoled::bench
