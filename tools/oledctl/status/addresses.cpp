// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/addresses.hpp"

#include <algorithm>
#include <cerrno>
#include <memory>

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <sys/socket.h>

#include <linux/rtnetlink.h>

namespace pmoled::status {
namespace {

Address::Link link_of(const std::string& interface) {
    const auto has = [&](const char* file) {
        return access(("/sys/class/net/" + interface + file).c_str(), F_OK) == 0;
    };
    return has("/wireless") || has("/phy80211") ? Address::Link::Wifi
           : has("/device")                     ? Address::Link::Wired
                                                : Address::Link::Virtual;
}

/// Returns an empty text for an address that is neither IPv4 nor IPv6.
std::string address_text(const sockaddr& address) {
    char text[INET6_ADDRSTRLEN] = "";
    if (address.sa_family == AF_INET)
        inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in&>(address).sin_addr, text,
                  sizeof text);
    else if (address.sa_family == AF_INET6)
        inet_ntop(AF_INET6, &reinterpret_cast<const sockaddr_in6&>(address).sin6_addr, text,
                  sizeof text);
    return text;
}

std::vector<Address> read_addresses() {
    std::vector<Address> found;
    ifaddrs* list = nullptr;
    if (getifaddrs(&list) != 0)
        return found;
    const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(list, freeifaddrs);
    for (const ifaddrs* entry = list; entry; entry = entry->ifa_next) {
        if (!entry->ifa_addr || (entry->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
            continue;
        // An alias, such as eth0:1, belongs to eth0.
        std::string interface = entry->ifa_name;
        interface = interface.substr(0, interface.find(':'));
        if (const std::string text = address_text(*entry->ifa_addr); !text.empty())
            found.push_back({interface, link_of(interface), text});
    }
    return found;
}

/// From where an address can be reached, with the most useful first.
enum class Reach { Physical, Virtual, SelfAssigned, Nowhere };

Reach reach_of(const Address& address) {
    if (address.text.starts_with("fe80:"))
        return Reach::Nowhere;
    for (const char* container_network : {"docker", "br-", "veth", "virbr", "cni", "podman", "lxc"})
        if (address.interface.starts_with(container_network))
            return Reach::Nowhere;
    if (address.text.starts_with("169.254."))
        return Reach::SelfAssigned;
    return address.link == Address::Link::Virtual ? Reach::Virtual : Reach::Physical;
}

} // namespace

std::vector<Address> best_addresses(const std::vector<Address>& all, bool ipv6) {
    std::vector<Address> best;
    for (const Reach reach : {Reach::Physical, Reach::Virtual, Reach::SelfAssigned}) {
        for (const auto link : {Address::Link::Wired, Address::Link::Wifi, Address::Link::Virtual})
            for (const Address& address : all)
                if (address.link == link && address.is_ipv6() == ipv6 &&
                    reach_of(address) == reach &&
                    std::none_of(best.begin(), best.end(), [&](const Address& chosen) {
                        return chosen.interface == address.interface;
                    }))
                    best.push_back(address);
        if (!best.empty())
            break;
    }
    return best;
}

AddressWatch::AddressWatch()
    : notices_(socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE)) {
    sockaddr_nl groups{};
    groups.nl_family = AF_NETLINK;
    groups.nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR;
    if (notices_ && bind(fd(), reinterpret_cast<sockaddr*>(&groups), sizeof groups) != 0)
        notices_ = Fd();
    all_ = read_addresses();
}

bool AddressWatch::refresh() {
    bool noticed = !notices_;
    // Only the fact of a notice matters. ENOBUFS means that some were lost.
    for (char byte; notices_ && (recv(fd(), &byte, 1, 0) >= 0 || errno == ENOBUFS);)
        noticed = true;
    if (!noticed)
        return false;
    const std::vector<Address> before = std::exchange(all_, read_addresses());
    return before != all_;
}

} // namespace pmoled::status
