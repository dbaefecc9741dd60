// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled-draw/image/decode.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/drawing/picture_input.hpp"
#include "oledctl/drawing/picture_options.hpp"

namespace pmoled {
namespace {

Exit run_show(const Args& args) {
    const PictureOptions options = parse_picture_options(args, Dither::FloydSteinberg);
    DriverPanel panel = args.panel();
    Input input = open_picture_input(args.operands()[0]);
    Ditherer ditherer(options.dithering);
    Fitted image;
    read_with_advice(input, [&] { image = read_image(input, panel.size(), options.fit); });
    panel.draw(ditherer.convert(image));
    if (ditherer.problem())
        input.note(*ditherer.problem());
    print_warnings(input);
    return Exit::Ok;
}

} // namespace

const Command show_command{
    .name = "show",
    .operands = "FILE",
    .summary = "show an image",
    .description = "Show a PNG, JPEG, GIF, WebP, BMP, XBM, PBM, PGM or PPM image, fitted to the\n"
                   "panel and dithered (by default floyd-steinberg). White is lit. Pixel art and\n"
                   "QR codes are scaled in whole pixels, unless --fit is max. FILE - is standard\n"
                   "input. The limit is 250 megapixels, and 65535 pixels a side. The picture\n"
                   "stays until something else is drawn.\n",
    .examples = "oledctl show photo.jpg\n"
                "oledctl show --fit cover --dither atkinson portrait.png\n"
                "qrencode -o - hello | oledctl show -\n",
    .options = with_picture_options({}),
    .min_operands = 1,
    .max_operands = 1,
    .run = run_show,
};

} // namespace pmoled
