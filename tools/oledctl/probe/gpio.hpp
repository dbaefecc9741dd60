// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/parse.hpp"

#include <memory>

namespace pmoled {

/// A GPIO line, held as an output that starts high. Hides which libgpiod this is built with.
class Gpio {
public:
    explicit Gpio(const GpioName& name);
    ~Gpio();

    void set(bool high);
    uint32_t offset() const { return offset_; }

private:
    struct Chip;
    std::unique_ptr<Chip> chip_;
    uint32_t offset_ = 0;
};

} // namespace pmoled
