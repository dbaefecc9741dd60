// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"

namespace pmoled {
namespace {

struct Timer {
    const char* option;
    uint32_t mask;
    SettingField field;
};
constexpr Timer timers[] = {
    {"dim", DRM_PMOLED_SET_IDLE_DIM, &drm_pmoled_settings::idle_dim_ms},
    {"blank", DRM_PMOLED_SET_IDLE_BLANK, &drm_pmoled_settings::idle_blank_ms},
    {"shift", DRM_PMOLED_SET_SHIFT_PERIOD, &drm_pmoled_settings::shift_period_ms},
};

void print(const DriverPanel& panel) {
    const drm_pmoled_settings settings = panel.settings();
    std::vector<std::vector<std::string>> rows;
    for (const Timer& timer : timers)
        rows.push_back({timer.option + std::string(":"), format_period(settings.*timer.field)});
    rows.push_back({"shift-pixels:", std::to_string(settings.shift_pixels)});
    print_table(rows);
    if (!settings.idle_blank_ms && !(panel.info().state & DRM_PMOLED_STATE_NEVER_BLANKS))
        std::printf("Until --blank is set, the console alone is blanked, after %s.\n",
                    format_period(DRM_PMOLED_CONSOLE_BLANK_MS).c_str());
}

Exit run_burn_in(const Args& args) {
    const bool all_off = !args.operands().empty();
    if (all_off)
        parse_choice(args.operands()[0], "the argument", {"off"});

    drm_pmoled_settings wanted{};
    for (const Timer& timer : timers) {
        if (!all_off && !args.has(timer.option))
            continue;
        wanted.mask |= timer.mask;
        wanted.*timer.field =
            parse_period(args.value(timer.option).value_or("off"), std::string("--") + timer.option,
                         DRM_PMOLED_MIN_PERIOD_MS, DRM_PMOLED_MAX_PERIOD_MS);
    }
    if (const auto pixels = args.value("shift-pixels")) {
        wanted.mask |= DRM_PMOLED_SET_SHIFT_PIXELS;
        wanted.shift_pixels =
            parse_number(*pixels, "--shift-pixels", 1, DRM_PMOLED_MAX_SHIFT_PIXELS);
    }

    if (wanted.mask)
        args.panel().set(wanted);
    else
        print(args.panel());
    return Exit::Ok;
}

} // namespace

const Command burn_in_command{
    .name = "burn-in",
    .operands = "[off]",
    .summary = "dim, blank or shift a picture that stands still",
    .description =
        "Print or set the protection against burn-in. Idle time counts from the last\n"
        "new content, which also wakes the panel. Each TIME is 100ms to 24h, or off.\n"
        "'off' alone turns all three off. Until --blank is set, if only to off, a panel\n"
        "that shows the console is blanked after ten idle minutes.\n",
    .examples = "oledctl burn-in --dim 5m --blank 1h --shift 2m\n"
                "oledctl burn-in --blank off\n"
                "oledctl burn-in off\n",
    .options =
        {
            {"dim", 0, "TIME", "dim after this idle time"},
            {"blank", 0, "TIME", "power down after this idle time"},
            {"shift", 0, "TIME", "move the picture by a pixel this often"},
            {"shift-pixels", 0, "1|2", "how far it may move from its place"},
        },
    .max_operands = 1,
    .run = run_burn_in,
};

} // namespace pmoled
