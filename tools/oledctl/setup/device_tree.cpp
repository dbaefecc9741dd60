// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/device_tree.hpp"

#include "libpmoled/file.hpp"
#include "oledctl/setup/boot_config.hpp"

namespace pmoled {

DeviceTree::DeviceTree(const std::string& root)
    : root_(root), directory_(device_tree_directory(root)) {}

bool DeviceTree::has(const std::string& node) const {
    return exists() && !node.empty() && !real_path(directory_ + node).empty();
}

std::string DeviceTree::node_of(const std::string& device) const {
    const std::string node = real_path(root_ + device + "/of_node");
    return exists() && node.starts_with(directory_ + "/") ? node.substr(directory_.size()) : "";
}

std::string DeviceTree::resolve(const std::string& name) const {
    const std::string alias = name.substr(0, name.find('/'));
    const std::string start = alias.empty() ? "" : text("/aliases", alias);
    return alias.empty() || !start.empty() ? start + name.substr(alias.size()) : "";
}

std::string DeviceTree::shorten(const std::string& node) const {
    std::string shortest = node;
    for (const char* pattern : {"/aliases/i2c[0-9]*", "/aliases/i2c_gpio"}) {
        for (const std::string& file : find_paths(directory_ + pattern)) {
            const std::string alias = base_name(file), path = text("/aliases", alias);
            if (shortest == node && !path.empty() && (node + "/").starts_with(path + "/"))
                shortest = alias + node.substr(path.size());
        }
    }
    return shortest;
}

std::string DeviceTree::labelled(const std::string& label) const {
    return text("/__symbols__", label);
}

std::string DeviceTree::label_of(const std::string& node) const {
    for (const std::string& file : find_paths(directory_ + "/__symbols__/*"))
        if (labelled(base_name(file)) == node)
            return base_name(file);
    return {};
}

std::string DeviceTree::text(const std::string& node, const std::string& property) const {
    // Up to the NUL that ends the first string.
    return exists() ? read_line(directory_ + node + "/" + property).c_str() : "";
}

std::optional<unsigned long> DeviceTree::cell(const std::string& node,
                                              const std::string& property) const {
    const auto bytes = read_whole_file(directory_ + node + "/" + property, 4);
    if (!exists() || !bytes || bytes->size() != 4)
        return {};
    unsigned long value = 0;
    for (const unsigned char byte : *bytes)
        value = value << 8 | byte;
    return value;
}

std::vector<std::string> DeviceTree::devices_at(const std::string& bus,
                                                unsigned long address) const {
    std::vector<std::string> names;
    if (bus.empty())
        return names;
    for (const std::string& path : find_paths(directory_ + bus + "/*/reg")) {
        const std::string name = base_name(path.substr(0, path.rfind('/')));
        const std::string node = bus + "/" + name;
        if (cell(node, "reg") == address && text(node, "status") != "disabled")
            names.push_back(name);
    }
    return names;
}

} // namespace pmoled
