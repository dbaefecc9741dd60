// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/run/emulated_panel.hpp"
#include "oledctl/run/protocol.hpp"

namespace pmoled::emulation {

// One open /dev/i2c-N of the program's. It does what i2c-dev does: itself for the panel's address,
// and through its own file of the real bus for every other.
class I2cFile {
public:
    I2cFile(EmulatedPanel& panel, I2cPlace place);

    // The messages are the request's, with their buffers.
    Reply serve(const Request& request, std::span<i2c_msg> messages);
    bool is_panel_selected() const { return is_panel(address_, ten_bit_); }

private:
    // These return a negative errno on failure.
    int set_address(uint32_t operation, uint32_t address);
    int read_or_write(const i2c_msg& message);
    int transfer(std::span<i2c_msg> messages);
    int smbus(const Request& request, i2c_smbus_data& data);
    int smbus_to_panel(const Request& request, i2c_smbus_data& data);
    int no_real_bus() const;

    bool is_panel(uint32_t address, bool ten_bit) const;
    void exchange_with_panel(const i2c_msg& message);

    EmulatedPanel& panel_;
    I2cPlace place_;
    Fd real_bus_;
    int open_error_;
    uint32_t address_ = 0;
    bool ten_bit_ = false;
};

} // namespace pmoled::emulation
