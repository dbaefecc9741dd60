// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/export.hpp"
#include "oledctl/system/replace_file.hpp"

#include <cstdio>

namespace pmoled {
namespace {

Exit run_snapshot(const Args& args) {
    const uint32_t scale = parse_number(args.value("scale").value_or("1"), "--scale", 1, 32);
    const bool png = !args.operands().empty();
    const std::string path = png ? args.operands()[0] : "-";
    if (png && path == "-" && isatty(STDOUT_FILENO))
        throw UsageError("a PNG cannot go to a terminal; leave out the - to see the picture");
    for (const char* other : {".jpg", ".jpeg", ".gif", ".bmp", ".pbm", ".pgm", ".ppm", ".txt"})
        if (path.ends_with(other))
            throw UsageError(std::string("a snapshot file is a PNG, not ") + other);

    const Bitmap bitmap = args.panel().snapshot().enlarged(static_cast<int>(scale));
    const std::string bytes = png ? to_png(bitmap) : to_half_blocks(bitmap);
    if (path == "-")
        std::fwrite(bytes.data(), 1, bytes.size(), stdout);
    else
        write_output_file(path, bytes);
    return Exit::Ok;
}

} // namespace

const Command snapshot_command{
    .name = "snapshot",
    .operands = "[FILE]",
    .summary = "save the picture as a PNG, or print it",
    .description =
        "Save the picture as a PNG; FILE - is standard output. Without FILE, print it\n"
        "in block characters. This is the picture that the driver sends, with scrolling\n"
        "and inversion; it is not read from the chip. Only root may take a picture that\n"
        "another user drew, except on the console, the framebuffer or the status screen.\n",
    .examples = "oledctl snapshot\n"
                "oledctl snapshot --scale 4 panel.png\n",
    .options = {{"scale", 0, "N", "enlarge N times, 1 to 32"}},
    .max_operands = 1,
    .run = run_snapshot,
};

} // namespace pmoled
