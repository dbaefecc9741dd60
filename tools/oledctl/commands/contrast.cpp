// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace pmoled {
namespace {

constexpr uint32_t longest_fade_ms = 3600000;

/// The steps are timed by the clock, so that a busy bus makes the steps coarser and not the fade
/// longer.
void fade(DriverPanel& panel, int from, int to, std::chrono::microseconds length) {
    using Clock = std::chrono::steady_clock;
    const int steps = std::abs(to - from);
    const auto start = Clock::now();
    for (int step = 1; step < steps; step++) {
        const auto due = start + length * step / steps;
        if (Clock::now() > due)
            continue;
        std::this_thread::sleep_until(due);
        panel.set_contrast(to > from ? from + step : from - step);
    }
    std::this_thread::sleep_until(start + length);
}

Exit run_contrast(const Args& args) {
    if (args.operands().empty()) {
        if (args.has("fade"))
            throw UsageError("--fade needs a contrast to fade to");
        std::printf("%d\n", args.panel().contrast());
        return Exit::Ok;
    }
    std::optional<Level> level;
    if (args.operands()[0] != "default")
        level = parse_level(args.operands()[0], "the contrast");
    const std::chrono::milliseconds length(
        parse_duration(args.value("fade").value_or("0"), "--fade", 0, longest_fade_ms));

    DriverPanel panel = args.panel();
    const int from = panel.contrast();
    const int to = level ? static_cast<int>(level->from(from)) : panel.default_contrast();
    fade(panel, from, to, length);
    panel.set_contrast(to);
    return Exit::Ok;
}

} // namespace

const Command contrast_command{
    .name = "contrast",
    .operands = "[N|N%|+N|-N|default]",
    .summary = "print or set the contrast",
    .description =
        "Print the contrast, 0 to 255, or set it. It is the brightness of the panel's\n"
        "backlight device. Steps stop at the ends of the range, and may be percentages.\n"
        "0 is dim, not dark: see 'oledctl power'.\n",
    .examples = "oledctl contrast 50%\n"
                "oledctl contrast -10\n"
                "oledctl contrast 255 --fade 2s\n",
    .options = {{"fade", 'f', "TIME", "get there gradually, such as 500ms or 2s"}},
    .max_operands = 1,
    .run = run_contrast,
};

} // namespace pmoled
