// SPDX-License-Identifier: MIT
#include "common/tree_node.hpp"

#include "common/file.hpp"

namespace pmoled {

TreeNode::TreeNode(const std::string& directory) : directory_(real_path(directory)) {}

TreeNode TreeNode::top(const std::string& root) {
    const TreeNode node(root + "/sys/firmware/devicetree/base");
    return node.exists() ? node : TreeNode(root + "/proc/device-tree");
}

TreeNode TreeNode::at(const std::string& path) const {
    return exists() ? TreeNode(directory_ + "/" + path) : *this;
}

std::optional<std::string> TreeNode::bytes(const std::string& property) const {
    return exists() ? read_whole_file(directory_ + "/" + property, 4096) : std::nullopt;
}

std::string TreeNode::text(const std::string& property) const {
    return bytes(property).value_or("").c_str();
}

std::optional<uint32_t> TreeNode::cell(const std::string& property, size_t index) const {
    const std::string big_endian = bytes(property).value_or("");
    if (big_endian.size() < 4 * index + 4)
        return {};
    uint32_t value = 0;
    for (const unsigned char byte : big_endian.substr(4 * index, 4))
        value = value << 8 | byte;
    return value;
}

bool TreeNode::is_enabled() const {
    const std::string status = text("status");
    return exists() && (status.empty() || status == "okay" || status == "ok");
}

} // namespace pmoled
