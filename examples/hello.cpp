// SPDX-License-Identifier: MIT
// Draws a frame with a block in it. The picture stays after the program has ended.
//
//   c++ -std=c++20 hello.cpp -o hello $(pkg-config --cflags --libs pmoled)
#include <pmoled/pmoled.hpp>

#include <cstdio>

int main() try {
    auto panel = pmoled::Panel::open();
    const auto [width, height] = panel.size();
    pmoled::Bitmap picture(panel.size());
    picture.fill(0, 0, {width, height});
    picture.fill(1, 1, {width - 2, height - 2}, false);
    picture.fill(4, 4, {width / 2, 8});
    panel.show(picture);
} catch (const pmoled::Error& error) {
    std::fprintf(stderr, "%s\n%s\n", error.what(), error.hint().c_str());
    return 1;
}
