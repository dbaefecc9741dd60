// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace pmoled {

/// "LINE" (a name or a number) or "CHIP:LINE".
struct GpioName {
    std::string chip;
    std::string line;
    std::optional<uint32_t> offset;
    /// An output reaches its pin through an inverter.
    bool inverted = false;
};

/// A GPIO line, held for as long as this exists. Hides which libgpiod this is built with.
class Gpio {
public:
    enum class Use {
        /// It starts high.
        Output,
        /// An input with a pull-up, for a button that connects it to ground.
        Button,
    };

    explicit Gpio(const GpioName& name, Use use = Use::Output);
    ~Gpio();

    void set(bool high);
    uint32_t offset() const { return offset_; }

    /// Readable when a button's line has changed.
    int event_fd() const;
    /// Reads one change, and returns whether it is a new press rather than a release or a bounce.
    bool read_press();

private:
    struct Chip;
    std::unique_ptr<Chip> chip_;
    bool inverted_;
    uint32_t offset_ = 0;
    int64_t last_edge_ns_ = 0;
};

} // namespace pmoled
