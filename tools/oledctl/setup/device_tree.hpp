// SPDX-License-Identifier: GPL-2.0-only
// The device tree of the running system.
#pragma once

#include "common/tree_node.hpp"

#include <map>
#include <vector>

namespace pmoled {

/// A node is named by its path, such as "/soc/i2c@7e804000". Empty means that there is none.
class DeviceTree {
public:
    /// `root` is put before /sys and /proc.
    explicit DeviceTree(const std::string& root);

    bool exists() const { return top_.exists(); }
    TreeNode at(const std::string& node) const {
        return node.empty() ? TreeNode("") : top_.at(node);
    }

    /// The node of a device, given the device's directory in /sys.
    std::string node_of(const std::string& device) const;
    /// The path for a name that may start with an alias, as "i2c1/mux@70" does.
    std::string resolve(const std::string& name) const;
    /// The reverse, by the alias of an I2C bus: paths change from one kernel to the next.
    std::string shorten(const std::string& node) const;
    /// The node with this label, and the reverse.
    std::string labelled(const std::string& label) const;
    std::string label_of(const std::string& node) const;

    /// The node of each "i2c" or "spi" bus, with its name, such as "i2c-3" or "spi1", if it is on.
    std::map<std::string, std::string> buses(const std::string& kind) const;

    /// The names of a bus's children that have this address and are not disabled.
    std::vector<std::string> devices_at(const std::string& bus, unsigned long address) const;

private:
    std::string root_;
    TreeNode top_;
};

} // namespace pmoled
