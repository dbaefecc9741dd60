// SPDX-License-Identifier: GPL-2.0-only
// What an old program sends to an SSD1306 at 0x3c, as the input of i2c-client.
#pragma once

#include "common/file.hpp"
#include "vm/board.hpp"

namespace pmoled::vm {

inline std::string hex_of(int byte) {
    return {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
}

inline std::string commands(const std::string& hex) {
    return "3c 00 " + hex + "\n";
}

// In page mode, which every chip has.
inline std::string pages(const Picture& picture, int first = 0, int end = 8) {
    std::string trace;
    for (int page = first; page < std::min(end, picture.height() / 8); page++) {
        trace += commands(hex_of(0xb0 + page) + " 00 10") + "3c 40";
        for (int x = 0; x < picture.width(); x++) {
            int byte = 0;
            for (int bit = 0; bit < 8; bit++)
                byte |= picture.get(x, page * 8 + bit) << bit;
            trace += hex_of(byte);
        }
        trace += "\n";
    }
    return trace;
}

inline std::string start_up(const Picture& picture, const std::string& settings = "e3") {
    return commands("ae 8d 14 a1 c8 " + settings) + pages(picture) + commands("af");
}

// The same trace, with each byte after its control byte in a write of its own.
inline std::string byte_by_byte(const std::string& trace) {
    std::string result;
    for (std::string line : lines_of(trace)) {
        std::erase(line, ' ');
        for (size_t at = 4; at < line.size(); at += 2)
            result += line.substr(0, 4) + line.substr(at, 2) + "\n";
    }
    return result;
}

} // namespace pmoled::vm
