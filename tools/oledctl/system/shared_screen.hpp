// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "pmoled/pmoled.hpp"

struct drm_pmoled_cover;

namespace pmoled {

/// A panel that we draw on only while no other program does.
///
/// Our picture is a "cover" (see pmoled_drm.h), which needs no DRM master and which the driver
/// takes away as soon as another program draws. All that is decided here is when to come back.
class SharedScreen {
public:
    using Millis = int64_t;
    static constexpr Millis usual_return = 30000;

    /// A picture that another program has left stays for `return_after`. Each of ours is sent with
    /// the DRM_PMOLED_COVER_* in `flags`.
    SharedScreen(Panel panel, Millis return_after, uint32_t flags = 0);

    /// Sends a new picture, or notices that it was replaced, or comes back. Call it every second.
    void update(Millis now);
    /// The next update() shows this, or else the one that comes back.
    void set_picture(Bitmap picture);
    /// Makes the next update() come back, unless the other program is still running.
    void stop_waiting();
    /// Whether our picture was on show at the last update().
    bool is_on_show() const { return state_ == State::OnShow; }

private:
    enum class State { Starting, OnShow, GivingWay };

    drm_pmoled_cover ask() const;
    drm_pmoled_cover send_picture(uint32_t flags);
    void follow(const drm_pmoled_cover& answer, Millis now);

    Panel panel_;
    Millis return_after_;
    uint32_t flags_;
    Bitmap picture_;
    bool unsent_ = false;
    State state_ = State::Starting;
    /// While giving way, the time to come back.
    Millis return_at_ = 0;
    /// The driver's count of the pictures that other programs have left, as last seen.
    uint32_t pictures_left_ = 0;
};

} // namespace pmoled
