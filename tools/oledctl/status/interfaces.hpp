// SPDX-License-Identifier: GPL-2.0-only
// Asks the kernel about interfaces, addresses and routes, and works out what each is for.
#pragma once

#include "oledctl/status/addresses.hpp"

namespace pmoled::status {

/// The lasting addresses of the interfaces that are up: all of IPv4, and one each of IPv6.
std::vector<Address> read_addresses();

/// Whether an interface with no hardware under it is for containers or virtual machines.
/// `kind` is the type that `ip link add` takes.
bool is_internal(const std::string& name, const std::string& kind);

} // namespace pmoled::status
