// SPDX-License-Identifier: GPL-2.0-only
// Buses on which failing is slow. These run with the campaign, in whose guest waiting is free.
#include "support/test.hpp"
#include "watch.hpp"

#include <algorithm>

namespace pmoled::vm {
namespace {

struct Adapter {
    Duration timeout;
    bool reset_line;
};

void PrintTo(const Adapter& adapter, std::ostream* out) {
    *out << adapter.timeout.count() << (adapter.reset_line ? "ms_with_reset" : "ms");
}

Duration since(int64_t start_ns) {
    return Duration((now_ns() - start_ns) / 1'000'000);
}

class StuckBus : public testing::TestWithParam<Adapter> {
protected:
    int timeouts() {
        return int(std::ranges::count_if(board_.take_events(),
                                         [](auto& event) { return event.flags & VBUS_STUCK; }));
    }

    // Everything that makes a healthy panel's driver use the bus.
    void pester(int round) {
        const File card(board_.card());
        write_file(board_.fb(), std::string(512, char(round)));
        set(card.fd(), DRM_PMOLED_SET_POWER, &drm_pmoled_settings::power, round / 3 % 2);
        set(card.fd(), DRM_PMOLED_SET_CONTRAST, &drm_pmoled_settings::contrast, round % 256);
        drm_pmoled_selftest test{};
        test.flags = DRM_PMOLED_SELFTEST_NEW_MODULE;
        call(card.fd(), DRM_IOCTL_PMOLED_SELFTEST, test);
    }

    const Duration timeout_ = GetParam().timeout;
    Board board_{{.reset_line = GetParam().reset_line, .attach = false, .wait = false}};
};

TEST_P(StuckBus, TakesUnderATwentiethOfTheTimeAndThePanelComesUpLater) {
    allow_time(1h);
    KernelLog log;
    board_.unplug();
    board_.jam(timeout_);
    int64_t start = now_ns();
    board_.attach();
    EXPECT_EQ(timeouts(), 1) << "in probe";
    ASSERT_TRUE(eventually(
        [&] { return info_of(File(board_.card()).fd()).state & DRM_PMOLED_STATE_LOST; }));
    EXPECT_LT(since(start), 3s);
    {
        Console console(board_);
        console.show_cursor(true);
        for (int round = 0; since(start) < 100s; round++) {
            pester(round);
            std::this_thread::sleep_for(900ms);
        }
    }
    constexpr int tries_for_new_modules = 4;
    EXPECT_LT((1 + timeouts() - tries_for_new_modules) * timeout_, since(start) / 20);
    EXPECT_EQ(log.count("pmoled-i2c"), log.count("frame buffer device") + 1) << log.text();

    Kms kms(board_.card());
    const Picture picture = Picture::random(128, 64, 1);
    set(kms.fd(), DRM_PMOLED_SET_POWER, &drm_pmoled_settings::power, 1);
    kms.show(picture);
    board_.jam(0ms);
    board_.plug();
    EXPECT_TRUE(shows(board_, picture, 50 * timeout_ + after_absence));

    // One timeout of a bus that has been working is repaired like any failed transfer.
    ASSERT_TRUE(log.wait_for("panel is back"));
    board_.jam(timeout_);
    kms.show(picture.inverted());
    board_.jam(0ms);
    EXPECT_TRUE(shows(board_, picture.inverted(), after_error));
}

// i2c-gpio with nothing wired takes 800 ms, and the Pi's controllers a second.
INSTANTIATE_TEST_SUITE_P(Faults, StuckBus,
                         testing::Values(Adapter{800ms, false}, Adapter{1000ms, true},
                                         Adapter{25ms, false}),
                         testing::PrintToStringParamName());

} // namespace
} // namespace pmoled::vm
