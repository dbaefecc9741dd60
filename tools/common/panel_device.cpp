// SPDX-License-Identifier: MIT
#include "common/panel_device.hpp"

#include "common/tree_node.hpp"

#include <cstdio>

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

namespace pmoled {
namespace {

/// The directory in sysfs of a device node, such as .../1-003c/drm/card1; empty if it is none.
std::string sysfs_of_node(const std::string& node) {
    struct stat status = {};
    if (stat(node.c_str(), &status) != 0 || !S_ISCHR(status.st_mode))
        return {};
    return real_path("/sys/dev/char/" + std::to_string(major(status.st_rdev)) + ":" +
                     std::to_string(minor(status.st_rdev)));
}

/// A container may have a card's node under any path, and none in /dev/dri.
PanelDevice panel_of_node(const std::string& path) {
    const std::string node = sysfs_of_node(path);
    if (node.empty() || !is_panel_device(node))
        throw NoPanelError(exists(path) ? path + " is not a pmoled panel"
                                        : os_message("cannot open " + path),
                           "'oledctl list' shows the panels.");
    PanelDevice panel = PanelDevice::at(node + "/device");
    if (base_name(node).starts_with("card"))
        panel.card = real_path(path);
    return panel;
}

bool is_path(const std::string& name) {
    return name.starts_with('/') || name.starts_with("./") || name.starts_with("../");
}

std::string choose_hint(const std::string& how, const std::vector<PanelDevice>& panels) {
    std::string names;
    for (const auto& panel : panels)
        names += (names.empty() ? "" : ", ") + panel.name() + " (" + panel.panel + ")";
    return "Choose one " + how + ": " + names + ".";
}

} // namespace

NoPanelError no_panel_error() {
    return NoPanelError(
        "no panel found",
        "'oledctl doctor' finds out why.\n"
        "For a new panel, see 'oledctl setup --help'; for an unknown one, 'oledctl probe'.");
}

std::optional<I2cPlace> I2cPlace::of_device(const std::string& device) {
    I2cPlace place;
    std::sscanf(device.c_str(), "%u-%x", &place.bus, &place.address);
    return place.device() == device ? std::optional(place) : std::nullopt;
}

std::string I2cPlace::device() const {
    char name[32];
    std::snprintf(name, sizeof name, "%u-%04x", bus, address);
    return name;
}

std::string bus_node(const std::string& device) {
    if (const auto place = I2cPlace::of_device(device))
        return place->path();
    unsigned int bus = 0, chip_select = 0;
    std::sscanf(device.c_str(), "spi%u.%u", &bus, &chip_select);
    const std::string numbers = std::to_string(bus) + "." + std::to_string(chip_select);
    return device == "spi" + numbers ? "/dev/spidev" + numbers : "";
}

std::string driver_of(const std::string& sysfs) {
    return base_name(real_path(sysfs + "/driver"));
}

bool is_panel_device(const std::string& sysfs_path) {
    return driver_of(sysfs_path + "/device").starts_with("pmoled");
}

int fb_number(const std::string& sysfs_path) {
    return std::stoi(base_name(sysfs_path).substr(2));
}

PanelDevice PanelDevice::at(const std::string& sysfs) {
    // "vendor,panel" from the device tree; else "i2c:panel" or "spi:panel", as after new_device.
    const TreeNode node = TreeNode::of_device(sysfs);
    std::string id = node.text("compatible");
    if (id.empty())
        id = read_line(sysfs + "/modalias");
    const auto cards = find_paths(sysfs + "/drm/card*");
    const bool bound = !cards.empty() && is_panel_device(cards.front());
    return {.sysfs = real_path(sysfs),
            .device = base_name(real_path(sysfs)),
            .panel = id.substr(id.find_last_of(",:") + 1),
            .label = node.text("label"),
            .card = bound ? "/dev/dri/" + base_name(cards.front()) : ""};
}

// Going by sysfs leaves other cards unopened. Opening one could wake a GPU or take DRM master
// from a compositor that is starting, and closing it could unblank another panel.
std::vector<PanelDevice> PanelDevice::all() {
    std::vector<PanelDevice> panels;
    for (const char* bus : {"i2c", "spi"})
        for (const auto& sysfs : find_paths(std::string("/sys/bus/") + bus + "/devices/*"))
            if (driver_of(sysfs).starts_with("pmoled"))
                if (PanelDevice panel = at(sysfs); !panel.card.empty())
                    panels.push_back(std::move(panel));
    return panels;
}

std::vector<PanelDevice> PanelDevice::with_loan_record() {
    const std::string start = PanelDevice().loan_record();
    std::vector<PanelDevice> panels;
    for (const std::string& record : find_paths(start + "*"))
        for (const auto& sysfs : find_paths("/sys/bus/*/devices/" + record.substr(start.size())))
            panels.push_back(at(sysfs));
    return panels;
}

std::vector<PanelDevice> PanelDevice::all_even_if_lent() {
    std::vector<PanelDevice> panels = all();
    for (const PanelDevice& device : with_loan_record())
        if (device.is_lent())
            panels.push_back(device);
    return panels;
}

bool PanelDevice::is_called(const std::string& name) const {
    if (is_path(name))
        return real_path(sysfs_of_node(name) + "/device") == sysfs;
    return name == label || name == device || name == panel;
}

PanelDevice PanelDevice::find(const std::string& name, const std::string& how_to_choose) {
    PanelDevice panel = find_even_if_lent(name, how_to_choose);
    if (panel.is_lent())
        throw BusyError(panel.name() + " is lent to a program that drives it itself",
                        "'oledctl list' shows which, and how to get the panel back.");
    return panel;
}

PanelDevice PanelDevice::find_even_if_lent(const std::string& name,
                                           const std::string& how_to_choose) {
    if (is_path(name))
        return panel_of_node(name);
    const std::vector<PanelDevice> panels = all_even_if_lent();
    std::vector<PanelDevice> matching, allowed;
    for (const auto& device : panels) {
        if (!name.empty() && !device.is_called(name))
            continue;
        matching.push_back(device);
        if (device.card.empty() ||
            faccessat(AT_FDCWD, device.card.c_str(), R_OK | W_OK, AT_EACCESS) == 0)
            allowed.push_back(device);
    }
    // A panel that this user may not open must not hide one that they may.
    if (allowed.size() > 1)
        throw SeveralPanelsError(name.empty() ? "there are several panels"
                                              : "several panels are '" + name + "'",
                                 choose_hint(how_to_choose, allowed));
    if (!matching.empty())
        return (allowed.empty() ? matching : allowed).front();

    if (!panels.empty())
        throw NoPanelError("no panel is called '" + name + "'", choose_hint(how_to_choose, panels));
    throw no_panel_error();
}

int PanelDevice::fb_index() const {
    const auto found = find_paths(sysfs + "/graphics/fb*");
    return found.empty() ? -1 : fb_number(found.front());
}

std::string PanelDevice::fb_path() const {
    const int index = fb_index();
    return index < 0 ? "" : "/dev/fb" + std::to_string(index);
}

std::string PanelDevice::connector_attribute(const std::string& name) const {
    const auto paths = find_paths(sysfs + "/drm/card*/card*-*/" + name);
    return paths.empty() ? "" : read_line(paths.front());
}

bool PanelDevice::is_blanked() const {
    return connector_attribute("dpms") == "Off" || connector_attribute("enabled") == "disabled";
}

} // namespace pmoled
