// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/addresses.hpp"

#include "oledctl/status/interfaces.hpp"

#include <algorithm>
#include <cerrno>

#include <sys/socket.h>

#include <linux/rtnetlink.h>

namespace pmoled::status {
namespace {

/// From where an address can be reached, with the most useful first.
enum class Reach { Physical, Virtual, SelfAssigned, Nowhere };

Reach reach_of(const Address& address, const std::string& wanted_interface) {
    const bool wanted = wanted_interface.empty() ? address.link != Address::Link::Internal
                                                 : address.interface == wanted_interface;
    if (!wanted || address.text.starts_with("fe80:"))
        return Reach::Nowhere;
    if (address.text.starts_with("169.254."))
        return Reach::SelfAssigned;
    return address.has_hardware() ? Reach::Physical : Reach::Virtual;
}

/// A worker answers in text, so each address becomes a line of words.
std::string addresses_as_text(const std::string&) {
    std::string text;
    for (const Address& address : read_addresses()) {
        text += address.interface + ' ' + std::to_string(static_cast<int>(address.link)) + ' ' +
                address.text;
        for (const bool flag : {address.is_default, address.is_on_uplink, address.forwards})
            text += flag ? " 1" : " 0";
        for (const std::string& vlan : address.vlans)
            text += ' ' + vlan;
        text += '\n';
    }
    return text;
}

std::vector<Address> addresses_from_text(const std::string& text) {
    std::vector<Address> all;
    for (const std::string& line : lines_of(text))
        if (const std::vector<std::string> words = split(line, ' '); words.size() >= 6)
            all.push_back({.interface = words[0],
                           .link = static_cast<Address::Link>(std::stoi(words[1])),
                           .text = words[2],
                           .is_default = words[3] == "1",
                           .is_on_uplink = words[4] == "1",
                           .forwards = words[5] == "1",
                           .vlans = {words.begin() + 6, words.end()}});
    return all;
}

} // namespace

std::vector<Address> best_addresses(const std::vector<Address>& all, bool ipv6,
                                    const std::string& interface) {
    Reach best_reach = Reach::SelfAssigned;
    for (const Address& address : all)
        if (address.is_ipv6() == ipv6)
            best_reach = std::min(best_reach, reach_of(address, interface));

    const auto goes_before = [](const Address& a, const Address& b) {
        return a.is_default != b.is_default ? a.is_default : a.link < b.link;
    };
    std::vector<Address> best;
    for (const Address& address : all)
        if (address.is_ipv6() == ipv6 && reach_of(address, interface) == best_reach)
            best.insert(std::upper_bound(best.begin(), best.end(), address, goes_before), address);
    return best;
}

AddressWatch::AddressWatch()
    : notices_(socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE)),
      worker_(addresses_as_text) {
    sockaddr_nl groups{};
    groups.nl_family = AF_NETLINK;
    groups.nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR | RTMGRP_IPV4_ROUTE |
                       RTMGRP_IPV6_ROUTE | 1 << (RTNLGRP_IPV4_NETCONF - 1) |
                       1 << (RTNLGRP_IPV6_NETCONF - 1);
    if (notices_ && bind(fd(), reinterpret_cast<sockaddr*>(&groups), sizeof groups) != 0)
        notices_ = Fd();
}

std::optional<std::vector<Address>> AddressWatch::take_change(Millis now) {
    must_ask_ |= !notices_ || worker_.timed_out();
    // Only the fact of a notice matters. ENOBUFS means that some were lost.
    for (char byte; notices_ && (recv(fd(), &byte, 1, 0) >= 0 || errno == ENOBUFS);)
        must_ask_ = true;
    if (!worker_.is_busy() && std::exchange(must_ask_, false))
        worker_.ask(now, "");
    const std::optional<std::string> answer = worker_.take_answer(now);
    if (!answer || std::exchange(last_answer_, answer) == answer)
        return {};
    return addresses_from_text(*answer);
}

} // namespace pmoled::status
