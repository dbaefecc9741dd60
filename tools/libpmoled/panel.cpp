// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled/panel.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <xf86drm.h>

namespace pmoled {
namespace {

/// The bus device in sysfs behind a device node; empty if it is none.
std::string device_of(const std::string& node) {
    struct stat status = {};
    if (stat(node.c_str(), &status) != 0 || !S_ISCHR(status.st_mode))
        return {};
    return real_path("/sys/dev/char/" + std::to_string(major(status.st_rdev)) + ":" +
                     std::to_string(minor(status.st_rdev)) + "/device");
}

bool is_path(const std::string& name) {
    return name.starts_with('/') || name.starts_with("./") || name.starts_with("../");
}

/// The first string of a device-tree property; empty if there is none.
std::string node_string(const std::string& sysfs, const char* property) {
    return read_whole_file(sysfs + "/of_node/" + property).value_or("").c_str();
}

std::string choose_hint(const std::vector<PanelDevice>& panels) {
    std::string names;
    for (const auto& panel : panels)
        names += (names.empty() ? "" : ", ") + panel.name() + " (" + panel.panel + ")";
    return "Choose one with -d: " + names + ".";
}

} // namespace

Error no_panel_error() {
    return {Exit::NoPanel, "no panel found",
            "'oledctl doctor' finds out why.\n"
            "For a new panel, see 'oledctl setup --help'; for an unknown one, 'oledctl probe'."};
}

bool is_panel_device(const std::string& sysfs_path) {
    return base_name(real_path(sysfs_path + "/device/driver")).starts_with("pmoled");
}

PanelDevice PanelDevice::at(const std::string& sysfs) {
    // "vendor,panel" from the device tree; else "i2c:panel" or "spi:panel", as after new_device.
    std::string id = node_string(sysfs, "compatible");
    if (id.empty())
        id = read_line(sysfs + "/modalias");
    const auto cards = find_paths(sysfs + "/drm/card*");
    const bool bound = !cards.empty() && is_panel_device(cards.front());
    return {.sysfs = real_path(sysfs),
            .device = base_name(real_path(sysfs)),
            .panel = id.substr(id.find_last_of(",:") + 1),
            .label = node_string(sysfs, "label"),
            .card = bound ? "/dev/dri/" + base_name(cards.front()) : ""};
}

// Going by sysfs leaves other cards unopened. Opening one could wake a GPU or take DRM master
// from a compositor that is starting, and closing it could unblank another panel.
std::vector<PanelDevice> PanelDevice::all() {
    std::vector<PanelDevice> panels;
    for (const char* bus : {"i2c", "spi"})
        for (const auto& sysfs : find_paths(std::string("/sys/bus/") + bus + "/devices/*"))
            if (base_name(real_path(sysfs + "/driver")).starts_with("pmoled"))
                if (PanelDevice panel = at(sysfs); !panel.card.empty())
                    panels.push_back(std::move(panel));
    return panels;
}

bool PanelDevice::is_called(const std::string& name) const {
    if (is_path(name))
        return device_of(name) == sysfs;
    return name == label || name == device || name == panel;
}

Panel::Panel(std::string path) : path_(std::move(path)), fd_(open_device(path_)) {
    // The first to open a card is made its master, which freezes the console and locks out
    // programs that do want to draw. This fails, harmlessly, if we were not the first.
    drmDropMaster(fd());
    call(DRM_IOCTL_PMOLED_GET_INFO, &info_, "identify the panel");
}

Panel Panel::open(const std::string& name) {
    const std::vector<PanelDevice> all = PanelDevice::all();
    std::vector<PanelDevice> matching, allowed;
    for (const auto& device : all) {
        if (!name.empty() && !device.is_called(name))
            continue;
        matching.push_back(device);
        if (faccessat(AT_FDCWD, device.card.c_str(), R_OK | W_OK, AT_EACCESS) == 0)
            allowed.push_back(device);
    }
    // A panel that this user may not open must not hide one that they may.
    if (allowed.size() > 1)
        throw Error(Exit::Usage,
                    name.empty() ? "there are several panels" : "several panels are '" + name + "'",
                    choose_hint(allowed));
    if (!matching.empty())
        return Panel((allowed.empty() ? matching : allowed).front().card);

    if (is_path(name))
        throw Error(Exit::NoPanel,
                    access(name.c_str(), F_OK) == 0 ? name + " is not a pmoled panel"
                                                    : os_error("cannot open " + name).what(),
                    "'oledctl list' shows the panels.");
    if (!all.empty())
        throw Error(Exit::NoPanel, "no panel is called '" + name + "'", choose_hint(all));
    throw no_panel_error();
}

std::string Panel::name() const {
    return info_.label[0] ? info_.label : info_.device;
}

std::string Panel::sysfs() const {
    return device_of(path_);
}

int Panel::fb_index() const {
    const auto found = find_paths(sysfs() + "/graphics/fb*");
    return found.empty() ? -1 : std::stoi(base_name(found.front()).substr(2));
}

std::string Panel::fb_path() const {
    const int index = fb_index();
    return index < 0 ? "" : "/dev/fb" + std::to_string(index);
}

std::string Panel::backlight_path() const {
    const auto found = find_paths(sysfs() + "/backlight/*");
    return found.empty() ? "" : "/sys/class/backlight/" + base_name(found.front());
}

void Panel::become_master() {
    // Without root, SET_MASTER works only on a file that has been master before. Opening the
    // card anew also succeeds if its master has left since we first opened it.
    if (drmSetMaster(fd()) == 0)
        return;
    Fd again = open_device(path_);
    if (drmIsMaster(again.get())) {
        fd_ = std::move(again);
        return;
    }
    throw Error(Exit::Busy, "another program is DRM master of " + name() + " (" + path_ + ")",
                "Stop it first; 'sudo fuser -v " + path_ + "' names it.");
}

void Panel::call(unsigned long request, void* argument, const char* what) const {
    if (drmIoctl(fd(), request, argument) == 0)
        return;
    const int error = errno;
    if (error == ENODEV)
        throw Error(Exit::NoPanel, "the panel at " + path_ + " has been removed",
                    "'oledctl list' shows the panels.");
    throw os_error(std::string("cannot ") + what, error,
                   error == EBUSY ? "Another program is testing the panel; let it finish." : "");
}

void Panel::warn_if_dark() const {
    drm_pmoled_info now{};
    call(DRM_IOCTL_PMOLED_GET_INFO, &now, "read the panel's state");
    if (now.state & DRM_PMOLED_STATE_LOST)
        warn(name() + " does not answer, so nothing shows; 'oledctl doctor' looks for the cause");
    else if (!settings().power)
        warn(name() + " is switched off, so nothing shows until 'oledctl power on'");
}

drm_pmoled_settings Panel::settings() const {
    drm_pmoled_settings settings{};
    call(DRM_IOCTL_PMOLED_GET_SETTINGS, &settings, "read the settings");
    return settings;
}

drm_pmoled_settings Panel::set(drm_pmoled_settings wanted) {
    call(DRM_IOCTL_PMOLED_SET_SETTINGS, &wanted, "change the settings");
    return wanted;
}

drm_pmoled_scroll Panel::scroll() const {
    drm_pmoled_scroll scroll{};
    call(DRM_IOCTL_PMOLED_GET_SCROLL, &scroll, "read the scroll");
    return scroll;
}

drm_pmoled_scroll Panel::set(drm_pmoled_scroll wanted) {
    call(DRM_IOCTL_PMOLED_SET_SCROLL, &wanted, "set the scroll");
    return wanted;
}

drm_pmoled_stats Panel::stats() const {
    drm_pmoled_stats stats{};
    call(DRM_IOCTL_PMOLED_GET_STATS, &stats, "read the statistics");
    return stats;
}

drm_pmoled_selftest Panel::selftest() {
    drm_pmoled_selftest result{};
    call(DRM_IOCTL_PMOLED_SELFTEST, &result, "run the self-test");
    return result;
}

void Panel::show_pattern(uint32_t pattern, uint32_t contrast) {
    drm_pmoled_pattern request{};
    request.pattern = pattern;
    request.contrast = contrast;
    call(DRM_IOCTL_PMOLED_SET_PATTERN, &request, "show a test pattern");
}

std::vector<uint8_t> Panel::picture() const {
    std::vector<uint8_t> rows(size_t{(info_.width + 7) / 8} * info_.height);
    drm_pmoled_picture request{};
    request.size = rows.size();
    request.data = reinterpret_cast<uintptr_t>(rows.data());
    call(DRM_IOCTL_PMOLED_GET_PICTURE, &request, "read the picture");
    return rows;
}

void Panel::hold(bool keep) {
    drm_pmoled_hold request{};
    request.hold = keep;
    call(DRM_IOCTL_PMOLED_HOLD, &request, "hold the picture");
}

} // namespace pmoled
