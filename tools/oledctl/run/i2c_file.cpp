// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/i2c_file.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>

namespace pmoled::emulation {
namespace {

int result_or_errno(ssize_t result) {
    return result < 0 ? -errno : static_cast<int>(result);
}

} // namespace

I2cFile::I2cFile(EmulatedPanel& panel, I2cPlace place)
    : panel_(panel), place_(place), real_bus_(open(place.path().c_str(), O_RDWR | O_CLOEXEC)),
      open_error_(errno) {}

Reply I2cFile::serve(const Request& request, std::span<i2c_msg> messages) {
    Reply reply{.result = 0, .state = {}, .functionality = 0, .smbus_data = request.smbus_data};
    switch (request.operation) {
    case emulation::read_or_write:
        reply.result = messages.size() == 1 ? read_or_write(messages[0]) : -EINVAL;
        break;
    case I2C_RDWR:
        reply.result = transfer(messages);
        break;
    case I2C_SMBUS:
        reply.result = smbus(request, reply.smbus_data);
        break;
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        reply.result = set_address(request.operation, request.value);
        break;
    case I2C_FUNCS: {
        unsigned long real = 0;
        if (real_bus_)
            ioctl(real_bus_.get(), I2C_FUNCS, &real);
        reply.functionality = real | I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
        break;
    }
    case I2C_TENBIT:
        ten_bit_ = request.value != 0;
        [[fallthrough]];
    case I2C_PEC:
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        if (real_bus_)
            reply.result = result_or_errno(ioctl(real_bus_.get(), request.operation,
                                                 static_cast<unsigned long>(request.value)));
        break;
    default:
        reply.result = -ENOTTY;
    }
    return reply;
}

bool I2cFile::is_panel(uint32_t address, bool ten_bit) const {
    return address == place_.address && !ten_bit;
}

// Where the real bus cannot be opened, nothing but the panel answers on the emulated one.
int I2cFile::no_real_bus() const {
    static bool warned = false;
    if (open_error_ != ENOENT && !std::exchange(warned, true))
        warn(os_message("other devices on " + place_.path() + " are out of reach", open_error_) +
             (open_error_ == EACCES ? "; join the group i2c" : ""));
    return -ENXIO;
}

int I2cFile::set_address(uint32_t operation, uint32_t address) {
    if (address > (ten_bit_ ? 0x3ffU : 0x7fU))
        return -EINVAL;
    if (real_bus_ && !is_panel(address, ten_bit_) &&
        ioctl(real_bus_.get(), operation, static_cast<unsigned long>(address)) != 0)
        return -errno;
    address_ = address;
    return 0;
}

void I2cFile::exchange_with_panel(const i2c_msg& message) {
    if (message.flags & I2C_M_RD)
        panel_.read({message.buf, message.len});
    else
        panel_.write({message.buf, message.len});
}

int I2cFile::read_or_write(const i2c_msg& message) {
    if (is_panel_selected()) {
        exchange_with_panel(message);
        return message.len;
    }
    if (!real_bus_)
        return no_real_bus();
    return result_or_errno(message.flags & I2C_M_RD
                               ? ::read(real_bus_.get(), message.buf, message.len)
                               : ::write(real_bus_.get(), message.buf, message.len));
}

int I2cFile::transfer(std::span<i2c_msg> messages) {
    const auto for_panel = [&](const i2c_msg& message) {
        return is_panel(message.addr, message.flags & I2C_M_TEN);
    };
    for (auto next = messages.begin(); next != messages.end();) {
        if (for_panel(*next)) {
            exchange_with_panel(*next++);
            continue;
        }
        // Neighbouring messages stay one transfer, with repeated starts.
        const auto end = std::find_if(next, messages.end(), for_panel);
        i2c_rdwr_ioctl_data part{&*next, static_cast<uint32_t>(end - next)};
        if (!real_bus_)
            return no_real_bus();
        if (ioctl(real_bus_.get(), I2C_RDWR, &part) < 0)
            return -errno;
        next = end;
    }
    return static_cast<int>(messages.size());
}

int I2cFile::smbus(const Request& request, i2c_smbus_data& data) {
    if (request.smbus_read_write > I2C_SMBUS_READ)
        return -EINVAL;
    if (is_panel_selected())
        return smbus_to_panel(request, data);
    if (!real_bus_)
        return no_real_bus();
    i2c_smbus_ioctl_data call{request.smbus_read_write, request.smbus_command, request.value,
                              &data};
    return result_or_errno(ioctl(real_bus_.get(), I2C_SMBUS, &call));
}

// An SMBus call is a write of its command byte and payload, or of that byte and then a read.
int I2cFile::smbus_to_panel(const Request& request, i2c_smbus_data& data) {
    const bool reads = request.smbus_read_write == I2C_SMBUS_READ;
    std::span<uint8_t> payload; // the low byte of a word is first, on the wire and in memory
    switch (request.value) {
    case I2C_SMBUS_QUICK:
        panel_.write({});
        return 0;
    case I2C_SMBUS_BYTE:
        if (!reads)
            break;
        panel_.read({data.block, 1});
        return 0;
    case I2C_SMBUS_BYTE_DATA:
        payload = {data.block, 1};
        break;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        payload = {data.block, 2};
        break;
    case I2C_SMBUS_BLOCK_DATA:
    case I2C_SMBUS_I2C_BLOCK_BROKEN:
    case I2C_SMBUS_I2C_BLOCK_DATA: {
        const bool with_length = request.value == I2C_SMBUS_BLOCK_DATA;
        if (reads && with_length)
            return -EOPNOTSUPP; // as on any plain I2C adapter
        if (reads && request.value == I2C_SMBUS_I2C_BLOCK_BROKEN)
            data.block[0] = I2C_SMBUS_BLOCK_MAX;
        if (data.block[0] > I2C_SMBUS_BLOCK_MAX)
            return -EINVAL;
        payload = std::span(data.block, 1U + data.block[0]).subspan(with_length ? 0 : 1);
        break;
    }
    default:
        return -EOPNOTSUPP;
    }

    const bool both_ways = request.value == I2C_SMBUS_PROC_CALL;
    uint8_t message[1 + sizeof data] = {request.smbus_command};
    std::copy(payload.begin(), payload.end(), message + 1);
    panel_.write({message, 1 + (reads && !both_ways ? 0 : payload.size())});
    if (reads || both_ways)
        panel_.read(payload);
    return 0;
}

} // namespace pmoled::emulation
