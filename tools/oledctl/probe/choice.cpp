// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/probe/choice.hpp"

#include "oledctl/setup/property_values.hpp"

#include <algorithm>
#include <cstdlib>

namespace pmoled {

std::vector<std::string> Choice::parameters() const {
    std::vector<std::string> list{std::string("panel=") + panel.name};
    for (const Parameter& parameter : differences_from_row(panel))
        list.push_back(parameter.text());
    if (panel.external_vcc)
        list.emplace_back("ext_vcc");
    if (mirror_x || mirror_y)
        list.emplace_back(!mirror_y ? "mirror_x" : !mirror_x ? "mirror_y" : "rotate=180");
    return list;
}

std::vector<uint8_t> Choice::card() const {
    const int width = static_cast<int>(panel.width);
    const int height = static_cast<int>(panel.height);
    std::vector<uint8_t> frame(pmoled_frame_bytes(&panel));
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const int across = mirror_x ? width - 1 - x : x;
            const int down = mirror_y ? height - 1 - y : y;
            const bool edge = x == 0 || y == 0 || x == width - 1 || y == height - 1;
            const int from_middle =
                (std::abs(2 * x + 1 - width) + std::abs(2 * y + 1 - height)) / 2;
            if (edge || across + down < 12 || from_middle <= std::min(width, height) / 4)
                frame[y / 8 * width + x] |= 1 << y % 8;
        }
    }
    return frame;
}

} // namespace pmoled
