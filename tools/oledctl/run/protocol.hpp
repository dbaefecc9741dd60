// SPDX-License-Identifier: GPL-2.0-only
// What the preloaded library and the server of "oledctl run" say to each other.
//
// Opening /dev/i2c-N gives the program a SOCK_SEQPACKET connection to the server, which keeps all
// the state of that open file. So dup, fork and exec need no help. Each call is one packet: a
// Request, then the buffers of all its messages, with a socket for the answer attached, so that
// threads and processes that share the file each get their own. The answer is a Reply, then the
// buffers of the read messages. A packet with no socket attached is a plain write that the library
// could not intercept, such as stdio's.
#pragma once

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include <cstddef>
#include <cstdint>

namespace pmoled::emulation {

// With the bus number appended, the environment variable that names the server's abstract socket.
constexpr char socket_variable[] = "PMOLED_RUN_I2C_";
constexpr char socket_name_prefix[] = "pmoled-run-";

constexpr size_t max_message_bytes = 8192; // as in i2c-dev
constexpr size_t max_transfer_bytes = 65536;

// Besides the numbers of the ioctls: a read or write, as one message to the file's address.
constexpr uint32_t read_or_write = 0;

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
    uint32_t functionality;
    i2c_smbus_data smbus_data;
};

} // namespace pmoled::emulation
