// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/first_light.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/start.hpp"
#include "oledctl/system/driver_panel.hpp"

#include <chrono>
#include <cstdio>

namespace pmoled {
namespace {

/// Until the driver has lit the panel or given up, it is neither on nor lost. On a bus where each
/// failure takes a second, that may last longer than anyone would wait.
void require_answer(const std::string& card) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(10);
    uint32_t state = DriverPanel(card).info().state;
    while (!(state & (DRM_PMOLED_STATE_ON | DRM_PMOLED_STATE_LOST)) &&
           std::chrono::steady_clock::now() < deadline) {
        usleep(100'000);
        state = DriverPanel(card).info().state;
    }
    if (!(state & DRM_PMOLED_STATE_ON) && DriverPanel(card).settings().power)
        throw TestFailedError("the panel is set up, but does not answer",
                              "Shut down and unplug before you check its wires. It lights by "
                              "itself once it\nanswers; if not, run: oledctl doctor");
}

} // namespace

bool light_now(const BootConfig& config, const PanelEntry& entry, ShowTestCard show_test_card) {
    std::string why_not;
    const auto card = start_panel(config, entry, why_not);
    if (!card) {
        std::printf("It cannot start before a reboot: %s.\n", why_not.c_str());
        return false;
    }
    try {
        show_test_card(*card);
    } catch (const Error& error) {
        require_answer(*card);
        warn(std::string("the panel has started, but has no test card: ") + error.what());
        return true;
    }
    require_answer(*card);
    std::puts("The screen should now show a test card, with a thin frame on all four edges.\n"
              "If it does not, run: oledctl doctor");
    return true;
}

} // namespace pmoled
