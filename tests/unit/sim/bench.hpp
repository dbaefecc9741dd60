// SPDX-License-Identifier: GPL-2.0-only
// A simulator with just enough of a driver round it to reach a known state.
#pragma once

#include "sim/trace.hpp"

#include <gtest/gtest.h>

namespace pmoled::sim {

constexpr const char* ch1115 = "ch1115-128x64";
constexpr const char* ch1116 = "ch1116-128x64";
constexpr const char* sh1106 = "sh1106-128x64";
constexpr const char* sh1107 = "sh1107-128x128";
constexpr const char* sh1108 = "sh1108-160x160";
constexpr const char* ssd1305 = "ssd1305-128x64";
constexpr const char* ssd1306 = "ssd1306-128x64";
constexpr const char* ssd1309 = "ssd1309-128x64";
constexpr const char* ssd1312 = "ssd1312-128x64";
constexpr const char* ssd1315 = "ssd1315-128x64";
constexpr const char* ssd1316 = "ssd1316-128x32";

using Kinds = std::set<ViolationKind>;

constexpr int64_t us = 1000;
constexpr int64_t ms = 1000 * us;

inline std::vector<uint8_t> from_hex(const std::string& text) {
    return parse_trace("3c " + text).front().bytes;
}

class Bench : public Simulator {
public:
    explicit Bench(const Module& module, const Board& board = {}) : Simulator(module, board) {}
    explicit Bench(const char* panel, const Board& board = {})
        : Simulator(find_module(panel), board) {}

    When now;

    bool raw(const std::string& hex, Ending ending = Ending::Whole) {
        return i2c_write(0x3c, from_hex(hex), now, ending);
    }
    void send(const std::string& commands) { raw("00" + commands); }
    void send(std::initializer_list<int> commands) {
        std::vector<uint8_t> message{0};
        message.insert(message.end(), commands.begin(), commands.end());
        i2c_write(0x3c, message, now);
    }
    void wait(int64_t ns) { advance(*(now = now.value_or(0) + ns)); }

    void seek(int page, int column) {
        if (module().controller == Controller::SH1108)
            send({0xb0, page, column & 15, 0x10 | column >> 4});
        else
            send({0xb0 | page, column & 15, 0x10 | column >> 4});
    }

    // Writes all of RAM in page mode, with the picture at a column and darkness round it.
    void draw(const Picture& picture, int left = 0) {
        for (int page = 0; page < ram_pages(module().controller); ++page) {
            std::vector<uint8_t> message(1 + ram_columns(module().controller));
            message[0] = 0x40;
            for (int y = page * 8; y < std::min(page * 8 + 8, picture.height()); ++y)
                for (int x = 0; x < picture.width(); ++x)
                    message[1 + left + x] |= picture.get(x, y) << y % 8;
            seek(page, 0);
            i2c_write(0x3c, message, now);
        }
    }

    // Lights the panel upright on a random picture, which it returns.
    Picture light(const std::string& settings = "", int left = 0) {
        const Controller chip = module().controller;
        if (chip != Controller::SH1107 && chip != Controller::SH1108)
            send("a1 c8");
        if (has_pump(chip) && chip < Controller::SH1106)
            send("8d 14");
        send(settings);
        Picture picture = Picture::random(module().width, module().height, 7);
        draw(picture, left);
        send("af");
        return picture;
    }
};

} // namespace pmoled::sim

#define EXPECT_GLASS(sim, picture) EXPECT_EQ(describe_difference((sim).glass(), picture), "")
#define EXPECT_KINDS(sim, ...)                                                                     \
    EXPECT_EQ((sim).violation_kinds(), (Kinds{__VA_ARGS__})) << (sim).violation_text()
#define EXPECT_LEGAL(sim) EXPECT_EQ((sim).violation_text(), "")
