// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/driver_panel.hpp"

namespace pmoled {

DriverPanel::DriverPanel(const std::string& name)
    : DriverPanel(PanelDevice::find(name, "with -d")) {}

DriverPanel::DriverPanel(PanelDevice device)
    : Panel(Panel::open(device.card)), device_(std::move(device)), info_(read_info(fd())) {}

void DriverPanel::draw_with(auto show_it) {
    if (std::exchange(has_drawn_, true))
        return show_it();
    const uint64_t errors_before = statistics().errors;
    show_it();
    // This may be the first transfer since a wire came loose. The driver tries a few times, in
    // under 100 ms, before it calls the panel lost.
    if (statistics().errors != errors_before)
        usleep(250'000);
    warn_if_dark();
}

void DriverPanel::draw(const Bitmap& picture) {
    draw_with([&] { show(picture); });
}

void DriverPanel::draw_at(const Bitmap& picture, int x, int y) {
    draw_with([&] { show_at(picture, x, y); });
}

void DriverPanel::warn_if_dark() const {
    if (!connected())
        warn(name() + " does not answer, so nothing shows; 'oledctl doctor' looks for the cause");
    else if (!power())
        warn(name() + " is switched off, so nothing shows until 'oledctl power on'");
}

drm_pmoled_scroll DriverPanel::scroll_state() const {
    return card_ioctl(fd(), DRM_IOCTL_PMOLED_GET_SCROLL, drm_pmoled_scroll{}, "read the scroll");
}

void DriverPanel::show_pattern(uint32_t pattern, uint32_t contrast, const Bitmap& picture) {
    require_driver(fd(), {1, 3});
    drm_pmoled_pattern request{};
    request.flags = DRM_PMOLED_PATTERN_POWER_UP;
    request.pattern = pattern;
    request.contrast = contrast;
    if (pattern == DRM_PMOLED_PATTERN_PICTURE)
        request.data = reinterpret_cast<uintptr_t>(picture.bytes().data());
    card_ioctl(fd(), DRM_IOCTL_PMOLED_SET_PATTERN, request, "show a test pattern");
}

} // namespace pmoled
