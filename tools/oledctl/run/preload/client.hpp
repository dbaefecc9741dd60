// SPDX-License-Identifier: GPL-2.0-only
// The program's end of the emulated bus. The calls return and set errno as the system's do.
#pragma once

#include <sys/types.h>

namespace pmoled::emulation {

// The name of the server's socket if the path is an emulated /dev/i2c-N, else null.
const char* server_for(int directory, const char* path);
int open_bus(const char* server, int flags);

bool is_emulated_bus(int fd);
ssize_t bus_read_or_write(int fd, const void* buffer, size_t size, bool read);
int bus_ioctl(int fd, unsigned request, void* argument);

// These explain, once, the failures that come from the driver owning the panel.
void explain_failed_open(const char* path);
void explain_failed_ioctl(unsigned request);

} // namespace pmoled::emulation
