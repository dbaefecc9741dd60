// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/frame_detector.hpp"

#include <gtest/gtest.h>

namespace pmoled::emulation {
namespace {

// A chip whose visible RAM is the addresses 0 to 3, written by a program of a given pace.
class RunFrames : public testing::Test {
protected:
    RunFrames() { detector.set_visible({true, true, true, true, false}); }

    // A digit is a write to that address, '.' a pause of 50 ms and '_' one of a second. Returns the
    // same text with '|' wherever the picture is shown.
    std::string play(const std::string& steps) {
        std::string shown;
        for (const char step : steps) {
            if (step == '.' || step == '_')
                now += (step == '.' ? 50 : 1000) * millisecond;
            else if (detector.add_write(step - '0', now += write_time))
                shown += '|';
            shown += step;
            if (detector.deadline() && *detector.deadline() <= now) {
                detector.mark_shown();
                shown += '|';
            }
        }
        return shown;
    }

    FrameDetector detector;
    Time now = 0;
    Time write_time = millisecond;
};

TEST_F(RunFrames, AWholeFrameShowsAtOnceInAnyOrderAndAtAnyPace) {
    EXPECT_EQ(play("3.2.1.0..3.2.4.1.0"), "3.2.1.0|..3.2.4.1.0|");
}

TEST_F(RunFrames, APartShowsAfterAShortPause) {
    EXPECT_EQ(play("0123.2.2.02.4."), "0123|.2.|2.|02.|4.");
}

TEST_F(RunFrames, APartDoesNotPutLaterFramesOutOfStep) {
    EXPECT_EQ(play("01232301230123"), "0123|230123|0123|");
}

TEST_F(RunFrames, AProgramThatClearsAndWritesTheTopWaitsOnlyOnce) {
    EXPECT_EQ(play("01230._01230.01230."), "0123|0._|0123|0.|0123|0.|");
}

TEST_F(RunFrames, OneStallDoesNotEndTheWaitingForWholeFrames) {
    EXPECT_EQ(play("012301_2301.23"), "0123|01_|23|01.23|");
}

TEST_F(RunFrames, PartsWithNoPauseShowBetweenRounds) {
    write_time = 6 * millisecond;
    EXPECT_EQ(play("0123121212"), "0123|12|12|12");
}

} // namespace
} // namespace pmoled::emulation
