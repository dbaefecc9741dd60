// SPDX-License-Identifier: GPL-2.0-only
// A panel that is scanned too slowly flickers.
#include "wired.hpp"

namespace pmoled::test {
namespace {

TEST(FrameRate, EveryPanelScansAt80HzOrMore) {
    for (const std::string& name : panel_names()) {
        Wired wired(name);
        wired.start();
        EXPECT_GE(wired.simulator.frame_rate_hz(), 80) << name;
    }
}

} // namespace
} // namespace pmoled::test
