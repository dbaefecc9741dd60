// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

const Direction& parse_direction(std::string_view text) {
    std::vector<std::string_view> names;
    for (const Direction& direction : directions)
        names.push_back(direction.name);
    return directions[parse_choice(text, "the direction", names)];
}

Span parse_band(const Args& args, const std::string& option, uint32_t size) {
    const auto text = args.value(option);
    return text ? parse_span(*text, "--" + option, size) : Span{0, size};
}

drm_pmoled_scroll start(const Args& args, const Direction& direction) {
    drm_pmoled_scroll wanted{};
    wanted.dx = direction.dx;
    wanted.dy = direction.dy;
    wanted.flags = args.has("no-engine") ? DRM_PMOLED_SCROLL_NO_ENGINE : 0;
    wanted.speed = parse_thousandths(args.value("speed").value_or("25"), "--speed",
                                     DRM_PMOLED_MIN_SPEED, DRM_PMOLED_MAX_SPEED);
    Panel panel = args.panel();
    const Span columns = parse_band(args, "columns", panel.info().width);
    const Span rows = parse_band(args, "rows", panel.info().height);
    wanted.x = columns.first;
    wanted.width = columns.count;
    wanted.y = rows.first;
    wanted.height = rows.count;
    return panel.set(wanted);
}

drm_pmoled_scroll apply(const Args& args) {
    const bool bare = args.operands().empty();
    const Direction& direction = parse_direction(bare ? "stop" : args.operands()[0]);
    if (direction.dx || direction.dy)
        return start(args, direction);
    for (const std::string option : {"speed", "rows", "columns", "no-engine"})
        if (args.has(option))
            throw usage_error("--" + option + " needs a direction to scroll in");
    return bare ? args.panel().scroll() : args.panel().set(drm_pmoled_scroll{});
}

Exit run_scroll(const Args& args) {
    const drm_pmoled_scroll scroll = apply(args);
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
    .min_operands = 0,
    .max_operands = 1,
    .run = run_scroll,
};

} // namespace pmoled
