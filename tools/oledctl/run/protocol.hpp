// SPDX-License-Identifier: GPL-2.0-only
// What the preloaded library and the server of "oledctl run" say to each other.
//
// Opening /dev/i2c-N gives the program a SOCK_SEQPACKET connection to the server, which keeps all
// the state of that open file. So dup, fork and exec need no help. Each call is one packet: a
// Request, then the buffers of all its messages, with a socket for the answer attached, so that
// threads and processes that share the file each get their own. The answer is a Reply, then the
// buffers of the read messages. A packet with no socket attached gets no answer. It is a
// ShortWrite, or else a plain write that the library could not intercept, such as stdio's.
#pragma once

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include <cstddef>
#include <cstdint>

namespace pmoled::emulation {

// With the bus number appended, the environment variable that names the server's abstract socket.
constexpr char socket_variable[] = "PMOLED_RUN_I2C_";

constexpr size_t max_message_bytes = 8192; // as in i2c-dev
constexpr size_t max_transfer_bytes = 65536;

// Besides the numbers of the ioctls: a read or write, as one message to the file's address.
constexpr uint32_t read_or_write = 0;
// These only tell the server of a failure that it should explain.
constexpr uint32_t spi_is_missing = 1;
constexpr uint32_t pin_is_busy = 2;

// A write to the panel cannot fail, so a short one need not wait for an answer. Longer ones do
// wait, or the program could get many frames ahead of the panel.
struct ShortWrite {
    static constexpr uint32_t usual_mark = 0xf7c1e5b9; // no panel takes a write that begins so
    uint32_t mark = usual_mark;
    uint8_t bytes[4] = {}; // the packet ends after the last that is used
};

// What the library has to know of an open file. As an int, it must be positive.
struct FileState {
    static constexpr uint16_t usual_mark = 0x706d;
    uint8_t panel_address = 0; // 0 unless this file may send a ShortWrite
    uint8_t panel_is_selected = false;
    uint16_t mark = usual_mark;

    bool operator==(const FileState&) const = default;
};

struct MessageHeader {
    uint16_t address;
    uint16_t flags;
    uint16_t length;
};

struct Request {
    uint32_t operation;
    uint32_t value; // the ioctl's number argument, or the size code of an SMBus call
    uint32_t message_count;
    MessageHeader messages[I2C_RDWR_IOCTL_MAX_MSGS];
    uint8_t smbus_read_write;
    uint8_t smbus_command;
    i2c_smbus_data smbus_data;
};

struct Reply {
    int32_t result; // or a negative errno
    FileState state;
    uint32_t functionality;
    i2c_smbus_data smbus_data;
};

} // namespace pmoled::emulation
