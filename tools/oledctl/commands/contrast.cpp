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

void set_contrast(Panel& panel, uint32_t contrast) {
    drm_pmoled_settings wanted{};
    wanted.mask = DRM_PMOLED_SET_CONTRAST;
    wanted.contrast = contrast;
    panel.set(wanted);
}

/// Goes by the clock, so that a busy bus makes the steps coarser and not the fade longer.
void fade(Panel& panel, int from, int to, std::chrono::microseconds length) {
    using Clock = std::chrono::steady_clock;
    const int steps = std::abs(to - from);
    const auto start = Clock::now();
    for (int step = 1; step < steps; step++) {
        const auto due = start + length * step / steps;
        if (Clock::now() > due)
            continue;
        std::this_thread::sleep_until(due);
        set_contrast(panel, to > from ? from + step : from - step);
    }
    std::this_thread::sleep_until(start + length);
}

Exit run_contrast(const Args& args) {
    if (args.operands().empty()) {
        if (args.has("fade"))
            throw usage_error("--fade needs a contrast to fade to");
        std::printf("%u\n", args.panel().settings().contrast);
        return Exit::Ok;
    }
    std::optional<Level> level;
    if (args.operands()[0] != "default")
        level = parse_level(args.operands()[0], "the contrast");
    const std::chrono::milliseconds length(
        parse_duration(args.value("fade").value_or("0"), "--fade", 0, longest_fade_ms));

    Panel panel = args.panel();
    const uint32_t from = panel.settings().contrast;
    const uint32_t to = level ? level->from(from) : panel.info().default_contrast;
    fade(panel, static_cast<int>(from), static_cast<int>(to), length);
    set_contrast(panel, to);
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
    .min_operands = 0,
    .max_operands = 1,
    .run = run_contrast,
};

} // namespace pmoled
