// SPDX-License-Identifier: GPL-2.0-only
// What a viewer would notice though no datasheet forbids it: blinks, and jumps of a scroll.
#include "bench.hpp"

namespace pmoled::sim {
namespace {

TEST(SimBlinks, OnlyALitShChipBlinks) {
    for (const char* panel : {"sh1106-128x64", "sh1107-128x128", "sh1108-160x160"}) {
        Bench sim(panel);
        sim.light("d9 22 db 35 a4");
        sim.send("81 af e3 a7 a6");
        EXPECT_EQ(sim.counters().blinks, 0U) << panel;
        sim.send("d9 22 81 80 db 35 a4 af");
        EXPECT_EQ(sim.counters().blinks, 4U) << panel;
        EXPECT_LEGAL(sim);
    }
    Bench solomon("ssd1306-128x64");
    solomon.light();
    solomon.send("d9 22 81 80 db 20 a4 af");
    EXPECT_EQ(solomon.counters().blinks, 0U);
}

TEST(SimScrollJumps, ARestartFromTheNominalPlaceJumpsIfTheOscillatorIsOff) {
    for (const auto& [percent, steps] : {std::pair{0, 21U}, {20, 25U}, {-20, 17U}}) {
        Bench sim("ssd1306-128x64");
        sim.set_oscillator_error(percent);
        const Picture picture = sim.light();
        EXPECT_NEAR(sim.frame_rate_hz(), 107, 0.1);
        sim.wait(0);
        sim.send("26 00 00 00 07 00 ff 2f");
        sim.wait(1000 * ms);
        EXPECT_EQ(sim.scroll().steps, steps);

        sim.send("2e");
        sim.draw(picture.rolled(21, 0));
        sim.send("2f");
        EXPECT_EQ(sim.counters().scroll_jumps, percent == 0 ? 0U : 1U);
    }
}

} // namespace
} // namespace pmoled::sim
