// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/worker.hpp"

namespace pmoled::status {

struct Address {
    /// A bridge, bond or VLAN has the link of the hardware under it. Virtual is such as a VPN, and
    /// Internal is a network for this machine's containers or virtual machines.
    enum class Link { Wired, Wifi, Virtual, Internal };

    std::string interface;
    Link link;
    /// Such as "192.168.1.42" or "2001:db8::1".
    std::string text;
    /// The default route sends from this address.
    bool is_default = false;
    /// The default route leaves by its interface.
    bool is_on_uplink = false;
    /// Its interface passes packets on to others, as a router's do.
    bool forwards = false;
    /// The VLANs on its interface, whose counters include their traffic.
    std::vector<std::string> vlans = {};

    bool has_hardware() const { return link <= Link::Wifi; }
    bool is_ipv6() const { return text.find(':') != std::string::npos; }
};

/// The addresses by which someone would reach this machine: the default route's first, then the
/// wired ones. A VPN's is chosen only if there is no other. With an `interface`, they are that
/// one's, of whatever kind it is.
std::vector<Address> best_addresses(const std::vector<Address>& all, bool ipv6,
                                    const std::string& interface);

/// The addresses of the interfaces that are up, kept up to date by the kernel's notices.
class AddressWatch {
public:
    AddressWatch();

    /// Readable when the addresses may have changed; -1 if the kernel gives no notices.
    int fd() const { return notices_.get(); }
    /// Returns all the addresses once they are first known, and then whenever they have changed.
    std::optional<std::vector<Address>> take_change(Millis now);
    bool is_awaited() const { return worker_.is_awaited(); }

private:
    Fd notices_;
    /// A network driver that hangs holds up everyone who asks the kernel about interfaces.
    Worker worker_;
    bool must_ask_ = true;
    std::optional<std::string> last_answer_;
};

} // namespace pmoled::status
