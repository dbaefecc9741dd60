// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/system/driver_panel.hpp"
#include "sim/module.hpp"
#include "sim/picture.hpp"

#include <optional>

namespace pmoled::emulation {

// A hardware scroll of the emulated chip, in terms of its picture.
struct BandScroll {
    sim::Picture band; // lit where the picture moves
    int dx = 0;
    int dy = 0;
    double pixels_per_second = 0;
};

// The real panel as the simulator knows it, with the geometry that its device-tree node overrides.
sim::Module module_of(const DriverPanel& panel);

// Shows the emulated panel on the real one. Failures throw Error.
class RealPanel {
public:
    // Says so if the emulated panel is of another size.
    RealPanel(const DriverPanel& panel, const sim::Module& emulated);

    // Takes the panel for drawing now, as any other call would.
    void claim() { opened(); }

    // Returns whether the driver took the scroll over. If not, the picture stands still.
    bool draw(const sim::Picture& picture, const std::optional<BandScroll>& scroll);
    // Only changes are passed on, so that a later "oledctl contrast" or "power" has its effect.
    void switch_on(int contrast);
    void switch_off();
    // Lets go of the panel. If it was switched off, or with `blank`, it is left blank and with its
    // old settings, so that whatever draws next is seen. Any other call takes it again.
    void finish(bool blank);
    // After a failure: the next call opens the panel anew.
    void close() { open_.reset(); }

private:
    struct Open {
        explicit Open(DriverPanel opened) : panel(std::move(opened)) { panel.claim(); }

        DriverPanel panel;
        std::optional<Bitmap> picture;
        bool may_be_scrolling = true;
        std::optional<bool> on;
        std::optional<int> contrast;
    };

    Open& opened();
    Bitmap place(const sim::Picture& picture) const;
    bool start_scroll(const BandScroll& scroll);

    PanelDevice device_;
    drm_pmoled_info info_;
    drm_pmoled_settings settings_before_;
    std::optional<Open> open_;
    bool was_switched_on_ = false;
};

} // namespace pmoled::emulation
