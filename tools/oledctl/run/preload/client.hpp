// SPDX-License-Identifier: GPL-2.0-only
// The program's end of the emulated bus. The calls return and set errno as the system's do.
#pragma once

#include "oledctl/run/protocol.hpp"

#include <sys/types.h>
#include <sys/uio.h>

namespace pmoled::emulation {

// The name of the server's socket if the path is an emulated /dev/i2c-N, else null.
const char* server_for(int directory, const char* path);
int open_bus(const char* server, int flags);

// Any file descriptor; true if it is an open emulated bus, and only then good for the rest.
class BusFile {
public:
    explicit BusFile(int fd);
    explicit operator bool() const { return state_.mark == FileState::usual_mark; }

    ssize_t read_or_write(const void* buffer, size_t size, bool read);
    // A message for each part, as i2c-dev sends.
    ssize_t read_or_write_parts(const iovec* parts, int count, bool read);
    int ioctl(unsigned request, void* argument);

private:
    int call_server(Request& request, const i2c_msg* messages, Reply& reply);
    int smbus_call(Request& request, const i2c_smbus_ioctl_data& call);
    bool write_without_waiting(const void* bytes, size_t size) const;

    int fd_;
    FileState state_;
};

// These have the server explain the failures that come from the driver owning the panel.
void explain_missing_file(const char* path);
void explain_failed_ioctl(unsigned request);

} // namespace pmoled::emulation
