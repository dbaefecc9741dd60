// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/error.hpp"
#include "oledctl/setup/panel_entry.hpp"
#include "oledctl/tune/tuner.hpp"
#include "sim/simulator.hpp"

#include <gtest/gtest.h>

#include <algorithm>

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

pmoled_config config_of(const std::string& panel) {
    pmoled_config config;
    pmoled_config_init(&config, pmoled_panel_find(panel.c_str()));
    return config;
}

TEST(Tuner, EveryStepOfEveryPanelIsOneThatSetupTakesAndHasTheSimulatorsFrameRate) {
    for (const sim::Module& module : sim::modules()) {
        const pmoled_config start = config_of(module.name);
        pmoled_config config = start;
        SimulatedPort port(module);
        Bitmap card({module.width, module.height});
        card.fill(1, 2, {9, 5});
        Tuner tuner(port, config, card);
        const sim::Picture glass = port.chip.glass();
        ASSERT_EQ(glass.lit_count(), 45) << module.name;

        for (const pmoled_property* property : drive::properties_of(start)) {
            // Only a later revision of the SSD1306 has this, and its name does not tell which it
            // is.
            if (property == property_of("iref_mode") && !module.needs_internal_iref &&
                module.controller == sim::Controller::SSD1306)
                continue;
            for (const int step : {1, -16}) {
                const auto changed = drive::stepped(config, *property, step);
                if (!changed)
                    continue;
                const std::string word = drive::parameter_text(*changed, *property);
                SCOPED_TRACE(module.name + " " + word);
                Names named;
                tuner.change(with_parameters(config, {word}, named));
                EXPECT_TRUE(named.contains(property->parameter));
                EXPECT_EQ(drive::differences(config, *changed), "");
                EXPECT_NEAR(drive::frame_rate_hz(config.panel), port.chip.frame_rate_hz(), 0.51);
            }
        }
        tuner.change(start);
        EXPECT_EQ(port.chip.glass(), glass) << module.name;
        EXPECT_EQ(port.chip.violation_text(), "") << module.name;
    }
}

TEST(Tuner, NoStepOfThePumpDarkensThePanelOrGoesAgainstItsDatasheet) {
    const pmoled_property& pump = *property_of("pump");
    for (const sim::Module& module : sim::modules()) {
        pmoled_config config = config_of(module.name);
        const bool is_offered = std::ranges::count(drive::properties_of(config), &pump);
        ASSERT_EQ(is_offered, pmoled_panel_has_pump(&config.panel)) << module.name;
        SimulatedPort port(module);
        Bitmap card({module.width, module.height});
        card.fill(1, 2, {9, 5});
        Tuner tuner(port, config, card);
        for (const int step : {-1, 1}) {
            while (const auto changed = drive::stepped(config, pump, step)) {
                tuner.change(*changed);
                EXPECT_EQ(port.chip.glass().lit_count(), 45) << module.name;
            }
        }
        EXPECT_EQ(port.chip.violation_text(), "") << module.name;
    }
}

TEST(Tuner, ATypedValueCannotSwitchThePumpAndItsVoltsAreKnown) {
    Names named;
    EXPECT_THROW(with_parameters(config_of("ssd1315-128x64"), {"pump=0x10"}, named), UsageError);
    EXPECT_THROW(with_parameters(config_of("sh1108-128x160"), {"pump=0x81"}, named), UsageError);
    const pmoled_config raised = with_parameters(config_of("ssd1315-128x64"), {"pump=0x95"}, named);
    EXPECT_EQ(drive::volts_text(raised, *property_of("pump")), "9.0 V");
}

} // namespace
} // namespace pmoled::tune
