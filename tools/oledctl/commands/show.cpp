// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/picture_input.hpp"
#include "oledctl/drawing/picture_options.hpp"
#include "oledctl/drawing/placement.hpp"

#include <thread>

namespace pmoled {
namespace {

Exit run_show(const Args& args) {
    const PictureOptions options = parse_picture_options(args, Dither::FloydSteinberg);
    Placement placement(args);
    const std::string& file = args.operands()[0];
    PictureReader reader = open_picture_input(file, placement.size(), options);
    read_with_advice(file, [&] { placement.draw(reader.read()); });
    print_warnings(file, reader.take_notes());
    while (placement.is_notice() && placement.keep_up())
        std::this_thread::sleep_until(placement.next_check());
    return Exit::Ok;
}

} // namespace

const Command show_command{
    .name = "show",
    .operands = "FILE",
    .summary = "show an image",
    .description = "Show a PNG, JPEG, GIF, WebP, BMP, XBM, PBM, PGM or PPM image, or the C array\n"
                   "of an Arduino sketch, fitted to the panel and dithered (by default\n"
                   "floyd-steinberg). White is lit. Pixel art and QR codes are scaled in whole\n"
                   "pixels, unless --fit is max. FILE - is standard input. The limit is 250\n"
                   "megapixels, and 65535 pixels a side. The picture stays until something else\n"
                   "is drawn. With --for, the command runs for as long as the picture shows.\n",
    .examples = "oledctl show photo.jpg\n"
                "oledctl show --fit cover --dither atkinson portrait.png\n"
                "oledctl show --area 16x16+0+0 icon.png\n"
                "qrencode -o - hello | oledctl show -\n",
    .options = with_placement_options(with_picture_options({})),
    .min_operands = 1,
    .max_operands = 1,
    .run = run_show,
};

} // namespace pmoled
