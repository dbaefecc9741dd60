// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/probe/core.hpp"
#include "oledctl/probe/port.hpp"

#include <exception>
#include <memory>

namespace pmoled {

/// Runs the driver's own sequences on a chip that no driver has. A frame is a picture in the
/// core's format.
class Trial {
public:
    Trial(Port& port, const pmoled_panel& panel);
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;

    /// Takes the chip in any state. It does not reset it, as the panel's supply may be on.
    void light(const std::vector<uint8_t>& frame);
    /// Gives a lit chip other settings. It stays lit, unless its pump or its reference changes.
    void adjust(const pmoled_panel& panel, const std::vector<uint8_t>& frame);
    /// Leaves nothing behind that could make the next trial look better than it is: no card in
    /// RAM, no pump, no current reference.
    void undo();

private:
    /// An exception cannot pass through the core's C, so it is kept for check() to throw.
    static int write(void* context, u8 kind, const u8* bytes, size_t length);
    void check(int result) const;
    void show(const std::vector<uint8_t>& frame);

    Port& port_;
    pmoled_panel panel_;
    std::vector<uint8_t> frame_;
    pmoled_link link_{write, this, Port::longest_message, PMOLED_I2C_BYTE_CLOCKS,
                      PMOLED_I2C_MESSAGE_CLOCKS};
    std::unique_ptr<pmoled_chip> chip_ = std::make_unique<pmoled_chip>();
    std::exception_ptr failure_;
};

} // namespace pmoled
