// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/card.hpp"
#include "common/panel_device.hpp"
#include "oledctl/system/warn.hpp"
#include "pmoled/pmoled.hpp"

namespace pmoled {

/// The library's Panel, with oledctl's warnings and the ioctls that only oledctl needs.
class DriverPanel : public Panel {
public:
    explicit DriverPanel(const std::string& name);

    const PanelDevice& device() const { return device_; }
    /// As it was when the panel was opened.
    const drm_pmoled_info& info() const { return info_; }

    /// As show(), but the first call also warns if the picture cannot be seen.
    void draw(const Bitmap& picture);
    /// The same for show_at().
    void draw_at(const Bitmap& picture, int x, int y);
    /// Warns if the panel is lost or switched off.
    void warn_if_dark() const;

    drm_pmoled_settings settings() const { return read_settings(fd()); }
    /// Sets the fields that `wanted.mask` names.
    void set(const drm_pmoled_settings& wanted) { change_settings(fd(), wanted); }
    drm_pmoled_scroll scroll_state() const;
    /// The pattern shows until the next one, or until this object is gone.
    /// DRM_PMOLED_PATTERN_PICTURE needs a picture of the panel's size.
    void show_pattern(uint32_t pattern, uint32_t contrast, const Bitmap& picture = Bitmap());

private:
    explicit DriverPanel(PanelDevice device);

    void draw_with(auto show_it);

    PanelDevice device_;
    drm_pmoled_info info_;
    bool has_drawn_ = false;
};

} // namespace pmoled
