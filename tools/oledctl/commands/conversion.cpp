// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"

#include <cstdio>

namespace pmoled {
namespace {

Exit run_conversion(const Args& args) {
    if (args.operands().empty()) {
        std::puts(word_for(args.panel().settings().conversion, conversion_names).c_str());
        return Exit::Ok;
    }
    drm_pmoled_settings wanted{};
    wanted.mask = DRM_PMOLED_SET_CONVERSION;
    wanted.conversion = parse_choice(args.operands()[0], "the conversion", conversion_names);
    args.panel().set(wanted);
    return Exit::Ok;
}

} // namespace

const Command conversion_command{
    .name = "conversion",
    .operands = "[brightest|luma|dither]",
    .summary = "choose how colours become lit or dark",
    .description = "Print or choose how the driver makes one bit of the colours that programs and\n"
                   "the console draw:\n"
                   "  brightest  lit if any channel is at least half on; coloured text shows\n"
                   "  luma       lit if the brightness is at least half\n"
                   "  dither     shades of grey become an ordered pattern\n",
    .examples = "oledctl conversion dither\n",
    .max_operands = 1,
    .run = run_conversion,
};

} // namespace pmoled
