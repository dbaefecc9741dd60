// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/tune/tuner.hpp"
#include "sim/simulator.hpp"

#include <gtest/gtest.h>

namespace pmoled::tune {
namespace {

struct SimulatedPort : Port {
    explicit SimulatedPort(const sim::Module& module) : chip(module) {}

    void write(uint8_t kind, std::span<const uint8_t> bytes) override {
        std::vector<uint8_t> message{kind};
        message.insert(message.end(), bytes.begin(), bytes.end());
        chip.i2c_write(0x3c, message);
    }
    void wait_ms(unsigned int /*ms*/) override {}

    sim::Simulator chip;
};

TEST(Tuner, EveryStepOfEveryPanelIsOneThatSetupTakesAndHasTheSimulatorsFrameRate) {
    for (const sim::Module& module : sim::modules()) {
        pmoled_config start;
        pmoled_config_init(&start, pmoled_panel_find(module.name.c_str()));
        pmoled_config config = start;
        SimulatedPort port(module);
        Bitmap card({module.width, module.height});
        card.fill(1, 2, {9, 5});
        Tuner tuner(port, config, card);
        const sim::Picture glass = port.chip.glass();
        ASSERT_EQ(glass.lit_count(), 45) << module.name;

        for (const pmoled_property* property : drive::properties_of(start)) {
            for (const int step : {1, -16}) {
                const auto changed = drive::stepped(config, *property, step);
                if (!changed)
                    continue;
                const std::string word = drive::parameter_text(*changed, *property);
                SCOPED_TRACE(module.name + " " + word);
                tuner.change(with_parameters(config, {word}));
                EXPECT_EQ(drive::differences(config, *changed), "");
                EXPECT_NEAR(drive::frame_rate_hz(config.panel), port.chip.frame_rate_hz(), 0.51);
            }
        }
        tuner.change(start);
        EXPECT_EQ(port.chip.glass(), glass) << module.name;
    }
}

} // namespace
} // namespace pmoled::tune
