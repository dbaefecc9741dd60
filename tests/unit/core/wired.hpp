// SPDX-License-Identifier: GPL-2.0-only
// The driver's portable core, wired straight to the simulator.
#pragma once

extern "C" {
#include "core/chip/ninebit.h"
#include "core/pixels/convert.h"
#include "core/state/wanted.h"
}

#include "sim/simulator.hpp"
#include "support/reference.hpp"

#include <algorithm>
#include <gtest/gtest.h>
#include <random>

namespace pmoled::test {

using reference::scrolled;
using sim::Picture;

class Random {
public:
    explicit Random(uint32_t seed) : engine_(seed) {}
    uint32_t bits() { return engine_(); }
    int below(int limit) { return static_cast<int>(engine_() % limit); }
    int between(int low, int high) { return low + below(high - low + 1); }
    pmoled_rect rect(int width, int height) {
        const int x = below(width);
        const int y = below(height);
        return {x, y, between(1, width - x), between(1, height - y)};
    }

private:
    std::mt19937 engine_;
};

inline std::vector<std::string> panel_names() {
    std::vector<std::string> names;
    for (const auto& module : sim::modules())
        names.push_back(module.name);
    return names;
}

inline std::string test_name(const testing::TestParamInfo<std::string>& info) {
    std::string name = info.param;
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

inline std::vector<uint8_t> to_frame(const Picture& glass) {
    std::vector<uint8_t> frame(static_cast<size_t>((glass.height() + 7) / 8) * glass.width());
    for (int y = 0; y < glass.height(); y++)
        for (int x = 0; x < glass.width(); x++)
            frame[y / 8 * glass.width() + x] |= glass.get(x, y) << y % 8;
    return frame;
}

inline Picture from_frame(const uint8_t* frame, int width, int height) {
    Picture glass(width, height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            glass.set(x, y, frame[y / 8 * width + x] >> y % 8 & 1);
    return glass;
}

struct Link {
    sim::Bus bus = sim::Bus::I2c;
    unsigned max_payload = PMOLED_I2C_MAX_MESSAGE - 1;
    unsigned message_cost = PMOLED_I2C_MESSAGE_CLOCKS;
};

class Wired {
public:
    Wired(const pmoled_panel& row, const sim::Module& module, const Link& wiring = {})
        : panel(row), simulator(module), bus_(wiring.bus) {
        link = {write, this, wiring.max_payload, 9, wiring.message_cost};
        pmoled_chip_init(&chip, &panel, &link);
    }
    explicit Wired(const std::string& name, const Link& wiring = {})
        : Wired(*pmoled_panel_find(name.c_str()), sim::find_module(name), wiring) {}
    Wired(const Wired&) = delete;
    Wired& operator=(const Wired&) = delete;

    int width() const { return static_cast<int>(panel.width); }
    int height() const { return static_cast<int>(panel.height); }

    void start() {
        ASSERT_EQ(pmoled_chip_setup(&chip), 0);
        ASSERT_EQ(show(Picture(width(), height())), 0);
        ASSERT_EQ(pmoled_chip_pump(&chip), 0);
        ASSERT_EQ(pmoled_chip_display(&chip, true), 0);
    }

    int show(const Picture& glass, const pmoled_hw_scroll& hw_scroll = {}) {
        const auto frame = to_frame(glass);
        const pmoled_chip_target target{frame.data(), 0x80, false, hw_scroll};
        cost = 0;
        return pmoled_chip_show(&chip, &target);
    }

    pmoled_panel panel;
    pmoled_link link{};
    pmoled_chip chip{};
    sim::Simulator simulator;
    unsigned cost = 0;             // of the last show(), by the link's measure
    long fail_after = -1;          // bytes that still arrive before a transfer fails
    std::function<void()> watch;   // called after each message
    std::vector<uint8_t> commands; // every command byte so far

private:
    static int write(void* context, u8 kind, const u8* bytes, size_t length) {
        auto& self = *static_cast<Wired*>(context);
        EXPECT_LE(length, self.link.max_payload);
        self.cost += length * self.link.byte_cost + self.link.message_cost;

        if (kind == PMOLED_COMMAND)
            self.commands.insert(self.commands.end(), bytes, bytes + length);

        const bool cut = self.fail_after >= 0 && static_cast<size_t>(self.fail_after) < length;
        self.deliver(kind, {bytes, cut ? self.fail_after : length},
                     cut ? sim::Ending::Cut : sim::Ending::Whole);
        if (self.fail_after >= 0)
            self.fail_after = cut ? -1 : self.fail_after - static_cast<long>(length);
        if (self.watch)
            self.watch();
        return cut ? -EIO : 0;
    }

    void deliver(u8 kind, sim::Bytes bytes, sim::Ending ending) {
        std::vector<uint8_t> message{kind};
        switch (bus_) {
        case sim::Bus::I2c:
            message.insert(message.end(), bytes.begin(), bytes.end());
            simulator.i2c_write(0x3c, message, {}, ending);
            break;
        case sim::Bus::Spi4:
            simulator.spi4_write(kind == PMOLED_DATA, bytes, 0, {}, ending);
            break;
        case sim::Bus::Spi3:
            message.resize((bytes.size() + 7) / 8 * 9);
            EXPECT_EQ(pmoled_pack_9bit(message.data(), kind, bytes.data(), bytes.size()),
                      message.size());
            simulator.spi3_write_packed(message, 0, {}, ending);
            break;
        }
    }

    sim::Bus bus_;
};

} // namespace pmoled::test
