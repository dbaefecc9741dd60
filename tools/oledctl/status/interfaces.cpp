// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/interfaces.hpp"

#include <algorithm>
#include <cstring>

#include <arpa/inet.h>
#include <net/if.h>

#include <linux/rtnetlink.h>

namespace pmoled::status {
namespace {

using Bytes = std::string_view;

/// What `bytes` lacks of the value is zero.
template <typename Value>
Value value_from(Bytes bytes) {
    Value value{};
    bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
}

/// The content of one of a row of netlink attributes; empty if it is not there.
Bytes attribute(Bytes all, int type) {
    for (rtattr head; (head = value_from<rtattr>(all)).rta_len >= sizeof head;) {
        if ((head.rta_type & NLA_TYPE_MASK) == type)
            return all.substr(sizeof head, head.rta_len - sizeof head);
        all.remove_prefix(std::min<size_t>(RTA_ALIGN(head.rta_len), all.size()));
    }
    return {};
}

std::string text_attribute(Bytes all, int type) {
    const Bytes text = attribute(all, type);
    return std::string(text.substr(0, text.find('\0')));
}

/// Asks for one of the kernel's tables, and calls `visit` with each row's header and attributes.
template <typename Header>
void read_table(uint16_t type, auto visit) {
    const Fd kernel(socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE));
    const struct {
        nlmsghdr head;
        Header all;
    } request{{NLMSG_LENGTH(sizeof(Header)), type, NLM_F_REQUEST | NLM_F_DUMP, 0, 0}, {}};
    if (send(kernel.get(), &request, sizeof request, 0) < 0)
        return;
    char buffer[32768];
    for (ssize_t got; (got = recv(kernel.get(), buffer, sizeof buffer, 0)) > 0;) {
        for (Bytes rest(buffer, got); !rest.empty();) {
            const auto head = value_from<nlmsghdr>(rest);
            if (head.nlmsg_type < NLMSG_MIN_TYPE)
                return;
            const Bytes row = rest.substr(sizeof head, head.nlmsg_len - sizeof head);
            visit(value_from<Header>(row), row.substr(sizeof(Header)));
            rest.remove_prefix(std::min<size_t>(NLMSG_ALIGN(head.nlmsg_len), rest.size()));
        }
    }
}

struct Interface {
    uint32_t index;
    std::string name, kind;
    bool is_up;
    /// The indexes of the bridge or bond that it is in, and of what a VLAN is on; 0 for none.
    uint32_t master, parent;
};

std::vector<Interface> read_interfaces() {
    std::vector<Interface> all;
    read_table<ifinfomsg>(RTM_GETLINK, [&](const ifinfomsg& link, Bytes more) {
        const std::string kind = text_attribute(attribute(more, IFLA_LINKINFO), IFLA_INFO_KIND);
        // In a container, the parent is among the host's interfaces.
        const bool has_parent =
            kind.ends_with("vlan") && attribute(more, IFLA_LINK_NETNSID).empty();
        all.push_back(
            {.index = static_cast<uint32_t>(link.ifi_index),
             .name = text_attribute(more, IFLA_IFNAME),
             .kind = kind,
             .is_up = (link.ifi_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING,
             .master = value_from<uint32_t>(attribute(more, IFLA_MASTER)),
             .parent = has_parent ? value_from<uint32_t>(attribute(more, IFLA_LINK)) : 0});
    });
    return all;
}

/// Returns Virtual if there is no hardware in the interface or under it.
Address::Link hardware_of(const Interface& interface, const std::vector<Interface>& all) {
    const auto has = [&](const char* file) {
        return exists("/sys/class/net/" + interface.name + file);
    };
    if (has("/wireless") || has("/phy80211"))
        return Address::Link::Wifi;
    Address::Link link = has("/device") ? Address::Link::Wired : Address::Link::Virtual;
    for (const Interface& lower : all)
        if (lower.master == interface.index || lower.index == interface.parent)
            link = std::min(link, hardware_of(lower, all));
    return link;
}

bool forwards(const std::string& interface, bool ipv6) {
    const std::string settings = ipv6 ? "/proc/sys/net/ipv6/conf/" : "/proc/sys/net/ipv4/conf/";
    return read_line(settings + interface + "/forwarding") == "1";
}

/// The addresses are in the bytes that the network uses, and are empty if the route names none.
struct DefaultRoute {
    uint32_t interface = 0, metric = UINT32_MAX;
    std::string source = {}, gateway = {};
};

DefaultRoute read_default_route(int family) {
    DefaultRoute best;
    read_table<rtmsg>(RTM_GETROUTE, [&](const rtmsg& route, Bytes more) {
        const auto metric = value_from<uint32_t>(attribute(more, RTA_PRIORITY));
        if (route.rtm_family == family && route.rtm_dst_len == 0 &&
            route.rtm_table == RT_TABLE_MAIN && route.rtm_type == RTN_UNICAST &&
            !(route.rtm_flags & RTNH_F_LINKDOWN) && metric < best.metric)
            best = {value_from<uint32_t>(attribute(more, RTA_OIF)), metric,
                    std::string(attribute(more, RTA_PREFSRC)),
                    std::string(attribute(more, RTA_GATEWAY))};
    });
    return best;
}

/// A route that names no source takes the first address that is in its gateway's network.
bool may_send_from(const DefaultRoute& route, const ifaddrmsg& entry, Bytes address) {
    if (!route.source.empty())
        return address == route.source;
    if (entry.ifa_index != route.interface)
        return false;
    if (entry.ifa_family == AF_INET6 || route.gateway.empty())
        return true;
    const uint64_t different =
        ntohl(value_from<uint32_t>(address) ^ value_from<uint32_t>(route.gateway));
    return different >> (32 - entry.ifa_prefixlen) == 0;
}

} // namespace

bool is_internal(const std::string& name, const std::string& kind) {
    // Docker names a bridge "br-" and twelve hexadecimal digits.
    if (name.size() == 15 && name.starts_with("br-") &&
        name.find_first_not_of("0123456789abcdef", 3) == name.npos)
        return true;
    for (const char* start :
         {"docker", "veth", "virbr", "cni", "podman", "lxc", "lxd", "incus", "hassio", "balena",
          "flannel", "cali", "cilium", "kube", "weave", "tunl", "nodelocaldns", "vmnet", "vboxnet"})
        if (name.starts_with(start))
            return true;
    // People call their own bridges br0 or br-lan, and the hardware may join those later.
    return kind == "vxlan" || kind == "geneve" || (kind == "bridge" && !name.starts_with("br"));
}

std::vector<Address> read_addresses() {
    const std::vector<Interface> interfaces = read_interfaces();
    const auto find = [&](uint32_t index) {
        return std::find_if(interfaces.begin(), interfaces.end(),
                            [&](const Interface& one) { return one.index == index; });
    };
    const DefaultRoute routes[] = {read_default_route(AF_INET), read_default_route(AF_INET6)};
    std::vector<Address> all;
    read_table<ifaddrmsg>(RTM_GETADDR, [&](const ifaddrmsg& entry, Bytes more) {
        const bool ipv6 = entry.ifa_family == AF_INET6;
        const auto interface = find(entry.ifa_index);
        const Bytes local = attribute(more, IFA_LOCAL);
        const Bytes bytes = local.empty() ? attribute(more, IFA_ADDRESS) : local;
        constexpr int passing = IFA_F_TEMPORARY | IFA_F_TENTATIVE | IFA_F_DEPRECATED;
        char text[INET6_ADDRSTRLEN];
        if (interface == interfaces.end() || !interface->is_up ||
            entry.ifa_scope == RT_SCOPE_HOST || (ipv6 && (entry.ifa_flags & passing)) ||
            !inet_ntop(entry.ifa_family, bytes.data(), text, sizeof text))
            return;

        Address address{interface->name, hardware_of(*interface, interfaces), text};
        address.is_on_uplink = entry.ifa_index == routes[ipv6].interface;
        if (address.link == Address::Link::Virtual && !address.is_on_uplink &&
            is_internal(interface->name, interface->kind))
            address.link = Address::Link::Internal;
        address.forwards = forwards(interface->name, ipv6);
        for (const Interface& other : interfaces)
            if (other.parent == interface->index)
                address.vlans.push_back(other.name);
        address.is_default = may_send_from(routes[ipv6], entry, bytes) &&
                             std::none_of(all.begin(), all.end(), [&](const Address& other) {
                                 return other.is_default && other.is_ipv6() == ipv6;
                             });
        // The kernel lists an interface's IPv6 addresses together, the widest scope first.
        if (!ipv6 || all.empty() || !all.back().is_ipv6() ||
            all.back().interface != address.interface)
            all.push_back(address);
        else if (address.is_default)
            all.back() = address;
    });
    return all;
}

} // namespace pmoled::status
