// SPDX-License-Identifier: GPL-2.0-only
#include "support/console.hpp"

#include <algorithm>
#include <linux/fb.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

File any_framebuffer() {
    return File(find_paths("/dev/fb[0-9]*").at(0));
}

void move_console(int framebuffer) {
    fb_con2fbmap map{1, uint32_t(framebuffer)};
    check(ioctl(any_framebuffer().fd(), FBIOPUT_CON2FBMAP, &map), "move the console");
}

} // namespace

int Console::framebuffer() {
    fb_con2fbmap map{1, 0};
    check(ioctl(any_framebuffer().fd(), FBIOGET_CON2FBMAP, &map), "find the console");
    return int(map.framebuffer);
}

Picture Console::expected(int width, int height) {
    constexpr unsigned glyph_rows = 32;
    std::vector<uint8_t> glyphs(size_t{512} * glyph_rows * 4);
    console_font_op font{KD_FONT_OP_GET, 0, 32, glyph_rows, 512, glyphs.data()};
    check(ioctl(File("/dev/tty1").fd(), KDFONTOP, &font), "get the console's font");
    const unsigned row_bytes = (font.width + 7) / 8;

    // Lines, columns and the cursor's place; then a character and an attribute for each cell.
    const std::string screen = read_file("/dev/vcsa1");
    const unsigned lines = uint8_t(screen.at(0));
    const unsigned columns = uint8_t(screen.at(1));

    Picture picture(width, height);
    for (unsigned y = 0; y < std::min<unsigned>(height, lines * font.height); y++) {
        for (unsigned x = 0; x < std::min<unsigned>(width, columns * font.width); x++) {
            const uint8_t code = screen.at(4 + 2 * (y / font.height * columns + x / font.width));
            const unsigned row = code * glyph_rows + y % font.height;
            const unsigned bit = x % font.width;
            picture.set(int(x), int(y), glyphs[row * row_bytes + bit / 8] & 0x80 >> bit % 8);
        }
    }
    return picture;
}

Console::Console(const Board& board, std::string kernel_font)
    : tty_("/dev/tty1"), previous_(framebuffer()) {
    // Before the move, as the larger font that a monitor gets leaves the smallest panels one line.
    auto* name = reinterpret_cast<uint8_t*>(kernel_font.data());
    console_font_op font{KD_FONT_OP_SET_DEFAULT, 0, 0, 0, 0, name};
    check(ioctl(tty_.fd(), KDFONTOP, &font), "set the console's font");
    move_console(std::stoi(board.fb().substr(std::string("/dev/fb").size())));
    print("\033c");
    show_cursor(false);
}

Console::~Console() {
    try {
        print("\033c");
        move_console(previous_);
    } catch (const std::exception&) {
        // With its framebuffer gone, the kernel has moved the console itself.
    }
}

void Console::print(const std::string& text) {
    check(write(tty_.fd(), text.data(), text.size()), "write to the console");
}

void Console::show_cursor(bool shown) {
    print(shown ? "\033[?25h" : "\033[?25l");
}

std::string fbdev_bytes(const std::string& fb, const Picture& picture) {
    const File file(fb);
    fb_fix_screeninfo fixed{};
    fb_var_screeninfo variable{};
    check(ioctl(file.fd(), FBIOGET_FSCREENINFO, &fixed), "FBIOGET_FSCREENINFO");
    check(ioctl(file.fd(), FBIOGET_VSCREENINFO, &variable), "FBIOGET_VSCREENINFO");

    const size_t bits = variable.bits_per_pixel;
    std::string bytes(size_t{fixed.line_length} * picture.height(), '\0');
    for (int y = 0; y < picture.height(); y++) {
        for (int x = 0; x < picture.width(); x++) {
            char* pixel = &bytes[y * size_t{fixed.line_length} + x * bits / 8];
            if (bits == 1)
                *pixel = static_cast<char>(*pixel | picture.get(x, y) << x % 8);
            else if (picture.get(x, y))
                std::fill_n(pixel, bits / 8, '\xff');
        }
    }
    return bytes;
}

} // namespace pmoled::vm
