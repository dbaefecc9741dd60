// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled/panel.hpp"

#include <algorithm>
#include <optional>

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

/// The card nodes of our driver, with their bus devices. Going by sysfs leaves other cards
/// unopened: that could wake a GPU, or take DRM master from a compositor that is starting.
std::vector<std::pair<std::string, std::string>> find_cards() {
    std::vector<std::pair<std::string, std::string>> cards;
    for (const auto& card : find_paths("/sys/class/drm/card*")) {
        const bool connector = base_name(card).find('-') != std::string::npos;
        if (!connector && is_panel_device(card))
            cards.emplace_back("/dev/dri/" + base_name(card), real_path(card + "/device"));
    }
    std::sort(cards.begin(), cards.end(), [](const auto& a, const auto& b) {
        return strverscmp(base_name(a.second).c_str(), base_name(b.second).c_str()) < 0;
    });
    return cards;
}

std::string names_of(const std::vector<Panel>& panels) {
    std::string names;
    for (const auto& panel : panels)
        names += (names.empty() ? "" : ", ") + panel.name() + " (" + panel.info().panel + ")";
    return names;
}

} // namespace

Error no_panel_error() {
    return {Exit::NoPanel, "no panel found",
            "Check the dtoverlay=pmoled line in config.txt, and 'dmesg | grep pmoled'.\n"
            "For a panel that is not set up yet, see 'oledctl probe --help'."};
}

bool is_panel_device(const std::string& sysfs_path) {
    return base_name(real_path(sysfs_path + "/device/driver")).starts_with("pmoled");
}

Panel::Panel(std::string path) : path_(std::move(path)), fd_(open_device(path_)) {
    // The first to open a card is made its master, which freezes the console and locks out
    // programs that do want to draw. This fails, harmlessly, if we were not the first.
    drmDropMaster(fd());
    call(DRM_IOCTL_PMOLED_GET_INFO, &info_, "identify the panel");
}

std::vector<Panel> Panel::all() {
    std::vector<Panel> panels;
    for (const auto& card : find_cards())
        panels.push_back(Panel(card.first));
    return panels;
}

Panel Panel::open_path(const std::string& path) {
    const char* hint = "'oledctl list' shows the panels.";
    if (access(path.c_str(), F_OK) != 0)
        throw Error(Exit::NoPanel, os_error("cannot open " + path).what(), hint);
    const std::string device = device_of(path);
    for (const auto& card : find_cards())
        if (card.second == device)
            return Panel(card.first);
    throw Error(Exit::NoPanel, path + " is not a pmoled panel", hint);
}

Panel Panel::open(const std::string& name) {
    if (name.starts_with('/') || name.starts_with("./") || name.starts_with("../"))
        return open_path(name);

    // A panel that this user may not open must not hide one that they may.
    std::optional<Error> refusal;
    std::vector<Panel> matching, others;
    for (const auto& card : find_cards()) {
        try {
            Panel panel(card.first);
            const auto& info = panel.info();
            const bool match =
                name.empty() || name == info.label || name == info.device || name == info.panel;
            (match ? matching : others).push_back(std::move(panel));
        } catch (const Error& error) {
            refusal = error;
        }
    }
    if (matching.size() == 1)
        return std::move(matching.front());
    if (!matching.empty())
        throw Error(Exit::Usage,
                    name.empty() ? "there are several panels" : "several panels are '" + name + "'",
                    "Choose one with -d: " + names_of(matching) + ".");
    if (refusal)
        throw Error(*refusal);
    if (!others.empty())
        throw Error(Exit::NoPanel, "no panel is called '" + name + "'",
                    "Choose one with -d: " + names_of(others) + ".");
    throw no_panel_error();
}

std::string Panel::name() const {
    return info_.label[0] ? info_.label : info_.device;
}

int Panel::fb_index() const {
    const auto found = find_paths(device_of(path_) + "/graphics/fb*");
    return found.empty() ? -1 : std::stoi(base_name(found.front()).substr(2));
}

std::string Panel::fb_path() const {
    const int index = fb_index();
    return index < 0 ? "" : "/dev/fb" + std::to_string(index);
}

std::string Panel::backlight_path() const {
    const auto found = find_paths(device_of(path_) + "/backlight/*");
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
