// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"

namespace pmoled::status {

struct Address {
    enum class Link { Wired, Wifi, Virtual };

    std::string interface;
    Link link;
    /// Such as "192.168.1.42" or "2001:db8::1".
    std::string text;

    bool is_ipv6() const { return text.find(':') != std::string::npos; }
    bool operator==(const Address&) const = default;
};

/// The addresses by which someone would reach this machine: wired first, one for each interface.
/// The address of a bridge or a tunnel is chosen only if there is no other.
std::vector<Address> best_addresses(const std::vector<Address>& all, bool ipv6);

/// The addresses of the interfaces that are up, kept up to date by the kernel's notices.
class AddressWatch {
public:
    AddressWatch();

    /// Readable when the addresses may have changed; -1 if the kernel gives no notices.
    int fd() const { return notices_.get(); }
    /// Reads the addresses again if there was a notice, and returns whether they have changed.
    bool refresh();
    const std::vector<Address>& all() const { return all_; }

private:
    Fd notices_;
    std::vector<Address> all_;
};

} // namespace pmoled::status
