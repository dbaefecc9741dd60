// SPDX-License-Identifier: MIT
// The ioctl that gives a notice, which the library and oledctl both make.
#pragma once

#include "common/card.hpp"

#include <pmoled/pmoled.hpp>

#include <algorithm>

namespace pmoled {

/// Lays `picture` over the panel with its corner at x, y. `flags` are DRM_PMOLED_COVER_*.
inline void send_notice(const Panel& panel, const Bitmap& picture, int x, int y,
                        std::chrono::milliseconds duration, uint32_t flags) {
    if (duration.count() < 0 || duration.count() > DRM_PMOLED_MAX_PERIOD_MS)
        throw std::invalid_argument("a notice can last from 0 to 24 hours");
    const int left = std::max(x, 0), top = std::max(y, 0);
    const int64_t right = std::min<int64_t>(int64_t{x} + picture.width(), panel.width());
    const int64_t bottom = std::min<int64_t>(int64_t{y} + picture.height(), panel.height());
    if (left >= right || top >= bottom)
        throw std::invalid_argument("no part of the notice is on the panel");
    require_driver(panel.fd(), {1, 3});

    Bitmap whole(panel.size());
    whole.stamp(picture, x, y);
    drm_pmoled_cover request{};
    request.flags = DRM_PMOLED_COVER_NOTICE | flags;
    request.size = whole.bytes().size();
    request.data = reinterpret_cast<uintptr_t>(whole.bytes().data());
    request.notice_ms = static_cast<uint32_t>(duration.count());
    request.x = left;
    request.y = top;
    request.width = right - left;
    request.height = bottom - top;
    card_ioctl(panel.fd(), DRM_IOCTL_PMOLED_COVER, request, "show the notice");
}

} // namespace pmoled
