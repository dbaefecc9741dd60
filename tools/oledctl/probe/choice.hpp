// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/probe/core.hpp"

#include <string>
#include <vector>

namespace pmoled {

/// A row of the driver's panel table, with the overrides that the probe tries.
struct Choice {
    pmoled_panel panel;
    bool mirror_x = false;
    bool mirror_y = false;

    const pmoled_panel& row() const { return *pmoled_panel_find(panel.name); }

    /// As the overlays take it: "panel=NAME", and then whatever differs from the row.
    std::vector<std::string> parameters() const;

    /// The test card, as a frame for the core: a line round the edge, a solid triangle at the
    /// top left, and a solid diamond in the middle, which shows even on much smaller glass.
    std::vector<uint8_t> card() const;
};

} // namespace pmoled
