// SPDX-License-Identifier: GPL-2.0-only
// The kernel's console and fbdev. In the system tests' guest the console starts on another
// display, fb0, as it does on a Pi with HDMI.
#pragma once

#include "vm/board.hpp"

namespace pmoled::vm {

// Puts the first virtual console on a panel, cleared, with the 8x8 font and no cursor, and takes
// it back at the end.
class Console {
public:
    static int framebuffer(); // the N of the /dev/fbN that has that console now
    // That console's characters in its font, as they should look on a picture of that size.
    // Knows neither the cursor nor background colours.
    static Picture expected(int width, int height);

    explicit Console(const Board& board, std::string kernel_font = "VGA8x8");
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console();

    void print(const std::string& text);
    void show_cursor(bool shown);

private:
    File tty_;
    int previous_;
};

// What to write to a panel's /dev/fbN for that picture.
std::string fbdev_bytes(const std::string& fb, const Picture& picture);

} // namespace pmoled::vm
