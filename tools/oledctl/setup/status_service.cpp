// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/status_service.hpp"

#include "common/file.hpp"
#include "common/process.hpp"
#include "oledctl/system/variables.hpp"

#include <cstdio>

#include <unistd.h>

namespace pmoled {
namespace {

const std::string plain_unit = "pmoled-status.service";

/// What -d takes for the panel. A bus whose number the kernel picks leaves only the panel's type.
std::string running_name(const PanelEntry& panel) {
    return panel.value("label", panel.device_name().empty() ? panel.panel() : panel.device_name());
}

std::string own_unit(const PanelEntry& panel) {
    return "pmoled-status@" + running_name(panel) + ".service";
}

std::string own_options(const std::string& root, const PanelEntry& panel) {
    return root + "/etc/default/pmoled-status@" + running_name(panel);
}

/// The links that enable the units whose names match a pattern.
std::vector<std::string> enabling_links(const std::string& root, const std::string& units) {
    return find_paths(as_pattern(root) + "/etc/systemd/system/*.wants/" + units);
}

/// The name of the panel that pmoled-status's options choose, or nothing.
std::string panel_in_options(const std::string& root) {
    const std::string file = as_pattern(root) + "/etc/default/pmoled-status";
    std::string name = variable_in(file, "OLEDCTL_DEVICE"), previous;
    for (const std::string& word : unquoted_words(variable_in(file, "OPTIONS"))) {
        if (previous == "-d" || previous == "--device")
            name = word;
        else if (word.starts_with("--device=") || word.starts_with("-d"))
            name = word.substr(word[1] == 'd' ? 2 : word.find('=') + 1);
        previous = word;
    }
    return name;
}

void disable_units(const StatusServices& services, const std::string& units) {
    // This is all that "systemctl disable" does, and a system may have the links without systemd.
    for (const std::string& link : enabling_links(services.root, units)) {
        // The link may point anywhere, so a name beside it shows whether its folder is in the root.
        check_plain_file(link + "~", services.root);
        if (unlink(link.c_str()) != 0)
            throw_os_error("cannot disable " + base_name(link));
    }
    if (services.live)
        run_tool({"systemctl", "stop", units});
}

} // namespace

std::string StatusServices::enable(const PanelEntry& panel,
                                   const std::vector<PanelEntry>& panels) const {
    const std::string name = running_name(panel);
    const std::string failure = "the panel is set up, but the status screen is not enabled";
    for (const PanelEntry& other : panels)
        if (other.place() != panel.place() && other.panel() == name)
            throw Error(failure, "Set up the one at " + panel.place() + " with a --label.");
    const bool has_own = !enabling_links(root, as_pattern(own_unit(panel))).empty() ||
                         !real_path(own_options(root, panel)).empty();
    const std::string chosen = panel_in_options(root);
    const bool is_chosen = chosen == name || chosen == panel.place() ||
                           chosen.starts_with("/dev/pmoled/" + name + "/");
    const bool plain = panels.size() > 1
                           ? is_chosen
                           : !has_own && (chosen.empty() || is_chosen || chosen == panel.panel());
    const std::string unit = plain ? plain_unit : own_unit(panel);
    std::vector<std::string> words{"systemctl", "enable", unit};
    if (!root.empty())
        words.push_back("--root=" + root);
    if (const ToolResult result = run_tool(words); !result.ok)
        throw Error(failure, result.output);
    return unit;
}

void StatusServices::start(const std::string& unit) const {
    if (!live)
        return;
    if (const ToolResult result = run_tool({"systemctl", "start", unit}); !result.ok)
        throw Error("the panel is set up, but " + unit + " did not start", result.output);
}

bool StatusServices::disable(const PanelEntry& panel) const {
    const bool enabled = !enabling_links(root, as_pattern(own_unit(panel))).empty();
    if (enabled)
        disable_units(*this, own_unit(panel));
    return enabled;
}

void StatusServices::hand_over_options(const PanelEntry& from, const PanelEntry& to) const {
    const std::string old_path = own_options(root, from), path = own_options(root, to);
    if (real_path(old_path).empty() || !real_path(path).empty())
        return;
    check_plain_file(old_path, root);
    rename_file(old_path, path);
    std::printf("The options of its status screen are now in %s.\n", path.c_str());
}

void StatusServices::keep_on(const PanelEntry& panel, const std::vector<PanelEntry>& panels) const {
    if (enabling_links(root, plain_unit).empty() || !panel_in_options(root).empty())
        return;
    const std::string unit = enable(panel, panels);
    disable_units(*this, plain_unit);
    std::printf("The status screen of %s is now the service %s.\n", running_name(panel).c_str(),
                unit.c_str());
    start(unit);
}

void StatusServices::disable_all() const {
    disable_units(*this, plain_unit);
    disable_units(*this, "pmoled-status@*.service");
}

} // namespace pmoled
