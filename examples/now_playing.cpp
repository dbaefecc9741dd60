// SPDX-License-Identifier: MIT
// A music player's page: an icon, a title that scrolls if it is long, a progress bar and a level
// meter, at 30 frames a second.
//
//   c++ -std=c++20 now_playing.cpp -o now_playing $(pkg-config --cflags --libs pmoled-draw)
//   ./now_playing 'Jóga 東京' 30 cover.png      # the title, its seconds, and any picture
#include <pmoled/draw.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <thread>

using namespace std::chrono;

pmoled::Bitmap play_symbol(int side) {
    pmoled::Bitmap icon({side, side});
    const int middle = side / 2, reach = side / 5;
    icon.fill_circle(middle, middle, middle - 1);
    for (int y = -reach; y <= reach; ++y)
        icon.line(middle - reach / 2 - 1, middle + y, middle + reach, middle, false);
    return icon;
}

int main(int argc, char** argv) try {
    const char* name =
        argc > 1 ? argv[1] : "Jóga 東京, and a title that is too long to stand still";
    const double length = argc > 2 ? std::max(0.1, std::atof(argv[2])) : 30;

    auto panel = pmoled::Panel::open();
    const auto [width, height] = panel.size();
    const int side = std::min(16, height * 3 / 4), bar = std::max(3, height / 8);
    const auto icon = argc > 3 ? pmoled::load_picture(argv[3], {side, side}) : play_symbol(side);
    const pmoled::TextPage title = pmoled::Font().page(
        name, {width - side - 2, side}, {.vertical = pmoled::Align::Middle, .marquee = true});

    const auto start = steady_clock::now();
    for (double played = 0; played < length;) {
        played = std::min(length, duration<double>(steady_clock::now() - start).count());
        pmoled::Bitmap page(panel.size());
        page.stamp(icon, 0, 0);
        page.stamp(title.frame(std::lround(25 * played)), side + 2, 0);
        page.rectangle(0, height - bar, {width, bar});
        page.fill(0, height - bar, {static_cast<int>(width * played / length), bar});
        // A real player would take these levels from its sound.
        page.clip(
            0, side, {width, std::max(0, height - side - bar - 2)}, [&](pmoled::Bitmap& meter) {
                for (int x = 0; x < meter.width(); x += 8) {
                    const int level = meter.height() * (0.5 + 0.4 * std::sin(6 * played + x * x));
                    meter.fill(x + 1, meter.height() - level, {6, level});
                }
            });
        panel.show(page);
        // The next thirtieth of a second. On a slow bus, frames are left out.
        std::this_thread::sleep_until(start + duration<double>(std::floor(30 * played + 1) / 30));
    }
} catch (const pmoled::Error& error) {
    std::fprintf(stderr, "%s\n%s\n", error.what(), error.hint().c_str());
    return 1;
}
