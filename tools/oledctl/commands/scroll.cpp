// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

/// Null for "stop".
const NamedDirection* parse_direction(std::string_view text) {
    std::vector<std::string_view> names;
    for (const NamedDirection& direction : directions)
        names.push_back(direction.name);
    names.emplace_back("stop");
    const size_t index = parse_choice(text, "the direction", names);
    return index < std::size(directions) ? &directions[index] : nullptr;
}

Range parse_band(const Args& args, const std::string& option, int size) {
    const auto text = args.value(option);
    return text ? parse_range(*text, "--" + option, size) : Range{};
}

Exit run_scroll(const Args& args) {
    const bool asking = args.operands().empty();
    const NamedDirection* way = asking ? nullptr : parse_direction(args.operands()[0]);
    for (const std::string option : {"speed", "rows", "columns", "no-engine"})
        if (!way && args.has(option))
            throw UsageError("--" + option + " needs a direction to scroll in");
    const uint32_t speed = parse_thousandths(args.value("speed").value_or("25"), "--speed",
                                             DRM_PMOLED_MIN_SPEED, DRM_PMOLED_MAX_SPEED);

    DriverPanel panel = args.panel();
    if (way)
        panel.scroll(way->direction, {.speed = speed / 1000.0,
                                      .rows = parse_band(args, "rows", panel.height()),
                                      .columns = parse_band(args, "columns", panel.width()),
                                      .hardware = !args.has("no-engine")});
    else if (!asking)
        panel.stop_scroll();

    const drm_pmoled_scroll scroll = panel.scroll_state();
    if (args.has("json"))
        scroll_json(scroll).print();
    else
        std::puts(scroll_text(scroll).c_str());
    return Exit::Ok;
}

} // namespace

const Command scroll_command{
    .name = "scroll",
    .operands = "[left|right|up|down|up-left|up-right|down-left|down-right|stop]",
    .summary = "scroll the picture, or a band of it",
    .description = "Move the picture so that it wraps round the panel, until 'stop' puts it back.\n"
                   "The chip does the work where it can, within a quarter of the speed wanted;\n"
                   "otherwise the driver does. Prints the speed obtained and who does the work,\n"
                   "also with no argument.\n",
    .examples = "oledctl scroll left\n"
                "oledctl scroll left --rows 48-63 --speed 50\n"
                "oledctl scroll up --speed 7.5 --no-engine\n"
                "oledctl scroll stop\n",
    .options =
        {
            {"speed", 's', "N", "pixels a second, 0.1 to 500 (default 25)"},
            {"rows", 'r', "FIRST-LAST", "move only these rows, counted from 0"},
            {"columns", 'c', "FIRST-LAST", "move only these columns"},
            {"no-engine", 0, nullptr, "have the driver do it, at the exact speed"},
            json_option,
        },
    .max_operands = 1,
    .run = run_scroll,
};

} // namespace pmoled
