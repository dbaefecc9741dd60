// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/systemd.hpp"

#include "common/file.hpp"
#include "common/process.hpp"
#include "oledctl/system/warn.hpp"

namespace pmoled {

std::string systemctl(std::vector<std::string> words) {
    words.insert(words.begin(), "systemctl");
    const ToolResult result = run_tool(words);
    if (!result.ok)
        throw Error("systemctl " + words[1] + " failed", result.output);
    return result.output;
}

std::string unit_property(const std::string& unit, const std::string& property) {
    const ToolResult result =
        run_tool({"systemctl", "show", "--value", "-p", property, "--", unit});
    return result.ok ? result.output : "";
}

bool is_unit_running(const std::string& unit) {
    return is_unit_active(unit) || unit_property(unit, "ActiveState") == "activating";
}

bool is_unit_active(const std::string& unit) {
    return run_tool({"systemctl", "is-active", "--", unit}).ok;
}

void stop_unit(const std::string& unit) {
    run_tool({"systemctl", "stop", "--job-mode=ignore-requirements", "--", unit});
}

void start_unit(const std::string& unit) {
    // A service that has been dying has used up the starts that systemd allows.
    run_tool({"systemctl", "reset-failed", "--", unit});
    if (const ToolResult result = run_tool({"systemctl", "start", "--no-block", "--", unit});
        !result.ok)
        warn(result.output);
}

void PausedUnits::pause(const std::string& unit) {
    if (units_.empty()) {
        sigset_t held;
        sigemptyset(&held);
        for (const int number : {SIGINT, SIGHUP, SIGTERM, SIGPIPE})
            sigaddset(&held, number);
        sigprocmask(SIG_BLOCK, &held, &usual_mask_);
    }
    units_.push_back(unit);
    stop_unit(unit);
}

PausedUnits::~PausedUnits() {
    for (const std::string& unit : units_)
        start_unit(unit);
    if (!units_.empty())
        sigprocmask(SIG_SETMASK, &usual_mask_, nullptr);
}

} // namespace pmoled
