// SPDX-License-Identifier: GPL-2.0-only
// The syntax of __overrides__ is that of "Device Tree parameters" in Raspberry Pi's manual.
#include "firmware.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <vector>

extern "C" {
#include <libfdt.h>
}

namespace pmoled::firmware {
namespace {

std::vector<std::string> split_at_commas(const std::string& text) {
    std::vector<std::string> parts(1);
    bool quoted = false;
    for (const char c : text) {
        if (c == '\'')
            quoted = !quoted;
        else if (c == ',' && !quoted)
            parts.emplace_back();
        else
            parts.back() += c;
    }
    return parts;
}

// In a table, "key=value" replaces, "key" keeps, "=value" is the default and "" passes all others.
std::string look_up(const std::string& table, const std::string& key) {
    std::vector<std::string> defaults;
    for (const std::string& entry : split_at_commas(table)) {
        if (entry == key)
            return key;
        if (entry.starts_with(key + "="))
            return entry.substr(key.size() + 1);
        if (entry.empty() || entry[0] == '=')
            defaults.push_back(entry.empty() ? key : entry.substr(1));
    }
    if (defaults.empty())
        throw std::runtime_error("no " + key + " in {" + table + "}");
    return defaults.front();
}

bool is_true(const std::string& value) {
    return value != "0" && value != "off" && value != "no" && value != "false";
}

class Overlay {
public:
    explicit Overlay(std::string dtbo) : blob_(std::move(dtbo)) {
        if (fdt_check_header(blob_.data()) != 0)
            throw std::runtime_error("not an overlay");
        for (int at = fdt_next_node(fdt(), 0, nullptr); at > 0;
             at = fdt_next_node(fdt(), at, nullptr)) {
            nodes_[at] = {};
            int property = 0;
            fdt_for_each_property_offset(property, fdt(), at) {
                const char* name = nullptr;
                int size = 0;
                const void* data = fdt_getprop_by_offset(fdt(), property, &name, &size);
                nodes_[at][name].assign(static_cast<const char*>(data), size);
            }
            if (name_of(at) == "__overlay__" || name_of(at) == "__dormant__")
                enabled_[fragment_number(at)] = name_of(at) == "__overlay__";
        }
    }

    void set(const std::string& name, const std::string& value) {
        const std::string targets = nodes_[fdt_path_offset(fdt(), "/__overrides__")][name];
        if (targets.empty())
            throw std::runtime_error("no parameter " + name);
        for (size_t at = 0; at < targets.size();) {
            const std::string target = targets.c_str() + at + 4;
            if (const uint32_t phandle = cell(targets, at))
                set_property(nodes_[fdt_node_offset_by_phandle(fdt(), phandle)], target, value);
            else
                switch_fragments(target, is_true(value));
            at += 4 + target.size() + 1;
        }
    }

    Placed placed() {
        const int bus = fdt_parent_offset(fdt(), panel_node());
        Placed result{target_of(fdt_parent_offset(fdt(), bus)), nodes_[bus], merged_panel()};
        result.panel.erase("phandle");
        return result;
    }

    // The tool merges the fragments for the panel itself, as the kernel finds no target in an
    // overlay. The GPIO controller's phandle is left unresolved.
    std::string for_kernel() {
        nodes_[panel_node()] = merged_panel();
        std::string tree(16384, '\0');
        fdt_create_empty_tree(tree.data(), static_cast<int>(tree.size()));
        std::vector<int> fragments;
        for (const auto& [at, properties] : Nodes(nodes_))
            if (is_enabled_content(at) && !is_for_panel(at))
                fragments.push_back(at);
        // libfdt puts a new node before its siblings.
        for (auto at = fragments.rbegin(); at != fragments.rend(); ++at) {
            const int fragment = fdt_parent_offset(fdt(), *at);
            const std::string path = "/" + name_of(fragment), target = target_of(fragment);
            put(tree, path, "target-path", (target[0] == '/' ? "" : "/") + target + '\0');
            copy_node(tree, *at, path + "/__overlay__");
        }
        return tree;
    }

private:
    using Nodes = std::map<int, Properties>;

    const void* fdt() const { return blob_.data(); }
    std::string name_of(int node) const { return fdt_get_name(fdt(), node, nullptr); }

    int panel_node() const {
        return fdt_node_offset_by_compatible(fdt(), 0, "pmoled,ssd1306-128x64");
    }

    // Whether the node is the __overlay__ or __dormant__ of a fragment that is switched on.
    bool is_enabled_content(int node) {
        return name_of(node).starts_with("__") && fdt_node_depth(fdt(), node) == 2 &&
               enabled_[fragment_number(node)];
    }

    bool is_for_panel(int content) {
        Properties fragment = nodes_[fdt_parent_offset(fdt(), content)];
        return fragment["target"] == nodes_[panel_node()]["phandle"];
    }

    Properties merged_panel() {
        Properties panel = nodes_[panel_node()];
        for (const auto& [at, properties] : Nodes(nodes_))
            if (is_enabled_content(at) && is_for_panel(at))
                for (const auto& [name, bytes] : properties)
                    if (name != "phandle")
                        panel[name] = bytes;
        return panel;
    }

    // Makes the node and its parents if they are missing.
    static int node_at(std::string& tree, const std::string& path) {
        const int found = path.empty() ? 0 : fdt_path_offset(tree.data(), path.c_str());
        const size_t slash = path.rfind('/');
        return found >= 0 ? found
                          : fdt_add_subnode(tree.data(), node_at(tree, path.substr(0, slash)),
                                            &path[slash + 1]);
    }

    static void put(std::string& tree, const std::string& path, const std::string& name,
                    const std::string& bytes) {
        if (fdt_setprop(tree.data(), node_at(tree, path), name.c_str(), bytes.data(),
                        static_cast<int>(bytes.size())) != 0)
            throw std::runtime_error("cannot set " + name + " of " + path);
    }

    // A parameter that sets "reg" renames the node, and adds no such property.
    void copy_node(std::string& tree, int node, const std::string& path) {
        for (const auto& [name, bytes] : nodes_[node]) {
            if (name != "reg" || fdt_getprop(fdt(), node, "reg", nullptr))
                put(tree, path, name, bytes);
            if (name.ends_with("-supply"))
                put(tree, "/__local_fixups__" + path, name, std::string(4, '\0'));
        }
        int child = 0;
        fdt_for_each_subnode(child, fdt(), node) {
            std::ostringstream name;
            if (const std::string old = name_of(child); nodes_[child].contains("reg"))
                name << old.substr(0, old.find('@') + 1) << std::hex
                     << cell(nodes_[child]["reg"], 0);
            else
                name << old;
            copy_node(tree, child, path + "/" + name.str());
        }
    }

    int fragment_number(int child) const {
        const std::string name = name_of(fdt_parent_offset(fdt(), child));
        return name.starts_with("fragment@") ? std::stoi(name.substr(9)) : -1;
    }

    static uint32_t cell(const std::string& bytes, size_t at) {
        return fdt32_ld(reinterpret_cast<const fdt32_t*>(bytes.data() + at));
    }

    std::string target_of(int fragment) {
        if (!nodes_[fragment].contains("target"))
            return nodes_[fragment]["target-path"].c_str();
        for (const auto& [label, uses] : nodes_[fdt_path_offset(fdt(), "/__fixups__")])
            if (uses.find("/" + name_of(fragment) + ":target:") != std::string::npos)
                return label;
        throw std::runtime_error("the panel is on no bus");
    }

    // "+N" switches a fragment on and "-N" off; "=N" follows the value and "!N" its opposite.
    void switch_fragments(const std::string& list, bool on) {
        for (size_t at = 0, digits = 0; at < list.size(); at += 1 + digits)
            enabled_[std::stoi(list.substr(at + 1), &digits)] =
                list[at] == '+' || list[at] == (on ? '=' : '!');
    }

    // "name" is a string, "name?" a flag and "name:N" the cell at byte N. "=fixed" or "{table}"
    // may follow.
    static void set_property(Properties& node, const std::string& target, std::string value) {
        const size_t end = std::min(target.find_first_of("={"), target.size());
        if (target[end] == '=')
            value = target.substr(end + 1);
        else if (target[end] == '{')
            value = look_up(target.substr(end + 1, target.size() - end - 2), value);

        const size_t mark = std::min(target.find_first_of("?:"), end);
        const std::string name = target.substr(0, mark);
        if (target[mark] == ':') {
            const size_t at = std::stoul(target.substr(mark + 1));
            node[name].resize(std::max(node[name].size(), at + 4));
            fdt32_st(node[name].data() + at, std::stoul(value, nullptr, 0));
        } else if (target[mark] != '?') {
            node[name] = value + '\0';
        } else if (is_true(value)) {
            node[name] = "";
        } else {
            node.erase(name);
        }
    }

    std::string blob_;
    Nodes nodes_;
    std::map<int, bool> enabled_;
};

Overlay with_parameters(std::string dtbo, const std::string& parameters) {
    Overlay overlay(std::move(dtbo));
    for (const std::string& word : split_at_commas(parameters)) {
        const size_t equals = word.find('=');
        if (!word.empty())
            overlay.set(word.substr(0, equals),
                        equals < word.size() ? word.substr(equals + 1) : "on");
    }
    return overlay;
}

} // namespace

Placed apply(std::string dtbo, const std::string& parameters) {
    return with_parameters(std::move(dtbo), parameters).placed();
}

std::string for_kernel(std::string dtbo, const std::string& parameters) {
    return with_parameters(std::move(dtbo), parameters).for_kernel();
}

} // namespace pmoled::firmware
