// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "pmoled/pmoled.hpp"

namespace pmoled::status {

enum class Icon {
    Wired,
    Wifi,
    Globe,
    Offline,
    Cpu,
    Memory,
    Disk,
    Thermometer,
    Clock,
    Download,
    Upload,
    Lightning,
    None,
};

inline constexpr int small_icon_side = 7;
inline constexpr int large_icon_side = 9;

/// `side` is small_icon_side or large_icon_side.
void draw_icon(Bitmap& target, int x, int y, Icon icon, int side, bool lit);

} // namespace pmoled::status
