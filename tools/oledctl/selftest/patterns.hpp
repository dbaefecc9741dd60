// SPDX-License-Identifier: GPL-2.0-only
// What the self-test puts on the glass.
#pragma once

#include "oledctl/system/driver_panel.hpp"

namespace pmoled::selftest {

struct Pattern {
    /// DRM_PMOLED_PATTERN_*.
    uint32_t kind;
    uint32_t contrast;
    /// For DRM_PMOLED_PATTERN_PICTURE.
    Bitmap picture = Bitmap();

    /// `name` is such as "checkerboard", or "30%" for that share of lit pixels. Without a
    /// `contrast` it has the panel's own. Throws a usage error for any other name.
    static Pattern named(const std::string& name, const DriverPanel& panel,
                         std::optional<uint32_t> contrast = {});
    /// The digits, as large as the panel allows.
    static Pattern of_digits(const std::string& digits, const DriverPanel& panel);

    void show_on(DriverPanel& panel) const { panel.show_pattern(kind, contrast, picture); }
};

} // namespace pmoled::selftest
