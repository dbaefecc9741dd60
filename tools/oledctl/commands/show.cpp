// SPDX-License-Identifier: GPL-2.0-only
#include "libpmoled/screen.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/image/decode.hpp"
#include "oledctl/image/picture_options.hpp"

namespace pmoled {
namespace {

Exit run(const Args& args) {
    const PictureOptions options = parse_picture_options(args, Dither::FloydSteinberg);
    Panel panel = args.panel();
    Input input(args.operands()[0]);
    const Bitmap bitmap =
        to_bitmap(read_image(input, size_of(panel), options.fit), options.dithering);
    Screen(std::move(panel)).draw(bitmap);
    return Exit::Ok;
}

} // namespace

const Command show_command{
    .name = "show",
    .operands = "FILE",
    .summary = "show an image",
    .description = "Show a PNG, JPEG, GIF, BMP, PBM, PGM or PPM image, fitted to the panel and\n"
                   "dithered (by default floyd-steinberg). White is lit. FILE - is standard\n"
                   "input. The limit is 250 megapixels, and 65535 pixels a side. The picture\n"
                   "stays until something else is drawn.\n",
    .examples = "oledctl show photo.jpg\n"
                "oledctl show --fit cover --dither atkinson portrait.png\n"
                "qrencode -m 1 -o - hello | oledctl show --dither none -\n",
    .options = with_picture_options({}),
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};

} // namespace pmoled
