// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/device_tree.hpp"

#include "common/file.hpp"

namespace pmoled {

DeviceTree::DeviceTree(const std::string& root) : root_(root), top_(TreeNode::top(root)) {}

std::string DeviceTree::node_of(const std::string& device) const {
    const std::string node = TreeNode::of_device(root_ + device).directory();
    return exists() && node.starts_with(top_.directory() + "/")
               ? node.substr(top_.directory().size())
               : "";
}

std::string DeviceTree::resolve(const std::string& name) const {
    const std::string alias = name.substr(0, name.find('/'));
    const std::string start = alias.empty() ? "" : at("/aliases").text(alias);
    return alias.empty() || !start.empty() ? start + name.substr(alias.size()) : "";
}

std::string DeviceTree::shorten(const std::string& node) const {
    std::string shortest = node;
    for (const char* pattern : {"/aliases/i2c[0-9]*", "/aliases/i2c_gpio"}) {
        for (const std::string& file : find_paths(top_.directory() + pattern)) {
            const std::string alias = base_name(file), path = at("/aliases").text(alias);
            if (shortest == node && !path.empty() && (node + "/").starts_with(path + "/"))
                shortest = alias + node.substr(path.size());
        }
    }
    return shortest;
}

std::string DeviceTree::labelled(const std::string& label) const {
    return at("/__symbols__").text(label);
}

std::string DeviceTree::label_of(const std::string& node) const {
    for (const std::string& file : find_paths(top_.directory() + "/__symbols__/*"))
        if (labelled(base_name(file)) == node)
            return base_name(file);
    return {};
}

std::map<std::string, std::string> DeviceTree::buses(const std::string& kind) const {
    std::map<std::string, std::string> names;
    for (const char* parents : {"/", "/*/", "/*/*/", "/*/*/*/"})
        for (const std::string& path : find_paths(top_.directory() + parents + kind + "@*"))
            names[path.substr(top_.directory().size())] = "";
    for (const std::string& device : find_paths(
             root_ + (kind == "spi" ? "/sys/class/spi_master/*" : "/sys/bus/i2c/devices/i2c-*")))
        names[node_of(device.substr(root_.size()))] = base_name(device);
    names.erase("");
    return names;
}

std::vector<std::string> DeviceTree::devices_at(const std::string& bus,
                                                unsigned long address) const {
    std::vector<std::string> names;
    if (bus.empty())
        return names;
    for (const std::string& path : find_paths(top_.directory() + bus + "/*/reg")) {
        const std::string name = base_name(directory_of(path));
        const TreeNode node = at(bus + "/" + name);
        if (node.cell("reg") == address && node.is_enabled())
            names.push_back(name);
    }
    return names;
}

} // namespace pmoled
