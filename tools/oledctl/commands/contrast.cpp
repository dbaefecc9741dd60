// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/system/precedence.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace pmoled {
namespace {

constexpr uint32_t longest_fade_ms = 3600000;

/// The level follows the clock, so that a busy bus makes the steps coarser and not the fade longer.
/// The fade ends early if another command or program sets the contrast.
void fade(DriverPanel& panel, const Precedence& precedence, int from, int to,
          std::chrono::microseconds length) {
    using Clock = std::chrono::steady_clock;
    const auto start = Clock::now();
    const auto pause = std::min<std::chrono::microseconds>(length / (std::abs(to - from) + 1),
                                                           std::chrono::milliseconds(50));
    int level = from;
    for (bool finished = false; !finished;) {
        std::this_thread::sleep_for(pause);
        if (precedence.is_overtaken() || panel.contrast() != level)
            return;
        const auto passed = Clock::now() - start;
        finished = passed >= length;
        const int due = finished ? to : from + static_cast<int>((to - from) * passed / length);
        if (std::exchange(level, due) != due)
            panel.set_contrast(level);
    }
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
    const Precedence precedence(panel.device().sysfs);
    precedence.wait_for_earlier();
    const int from = panel.contrast();
    const int to = level ? static_cast<int>(level->from(from)) : panel.default_contrast();
    if (length.count() > 0)
        fade(panel, precedence, from, to, length);
    else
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
        "0 is dim, not dark: see 'oledctl power'. A new contrast ends a fade.\n",
    .examples = "oledctl contrast 50%\n"
                "oledctl contrast -10\n"
                "oledctl contrast 255 --fade 2s\n",
    .options = {{"fade", 'f', "TIME", "get there gradually, such as 500ms or 2s"}},
    .max_operands = 1,
    .run = run_contrast,
};

} // namespace pmoled
