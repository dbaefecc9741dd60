// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace pmoled {

/// A node of the running system's device tree, as sysfs shows it. One that does not exist has no
/// properties.
class TreeNode {
public:
    explicit TreeNode(const std::string& directory);
    /// The top of the tree. `root` is put before /sys and /proc.
    static TreeNode top(const std::string& root = {});
    /// The node of a device, given the device's directory in /sys.
    static TreeNode of_device(const std::string& sysfs) { return TreeNode(sysfs + "/of_node"); }

    /// With its links followed; empty if there is no such node.
    const std::string& directory() const { return directory_; }
    bool exists() const { return !directory_.empty(); }
    /// The node at a path from this one, such as "/aliases" or "..".
    TreeNode at(const std::string& path) const;

    bool has(const std::string& property) const { return bytes(property).has_value(); }
    /// A property's first string; empty if there is none.
    std::string text(const std::string& property) const;
    /// A property's first number, or a later one.
    std::optional<uint32_t> cell(const std::string& property, size_t index = 0) const;
    /// Whether the kernel makes a device of it.
    bool is_enabled() const;

private:
    std::optional<std::string> bytes(const std::string& property) const;

    std::string directory_;
};

} // namespace pmoled
