// SPDX-License-Identifier: GPL-2.0-only
// What KMS programs take for granted: a vertical blank, common formats, and sane modes.
#include "support/ioctl.hpp"
#include "support/real_time.hpp"
#include "support/test.hpp"

#include <climits>
#include <linux/fb.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

struct Blank {
    int64_t count, ns;
};

int64_t period_ns(const Kms& kms) {
    return int64_t{kms.mode().htotal} * kms.mode().vtotal * 1'000'000 / kms.mode().clock;
}

int try_wait(const Kms& kms, drmVBlank& wait, unsigned blanks, unsigned flags = 0) {
    wait.request = {static_cast<drmVBlankSeqType>(DRM_VBLANK_RELATIVE | flags), blanks, 0};
    return drmWaitVBlank(kms.fd(), &wait);
}

// With no blanks to wait for, this gives the last one.
Blank wait_for(const Kms& kms, unsigned blanks) {
    drmVBlank wait{};
    check(try_wait(kms, wait, blanks), "wait for a vertical blank");
    return {wait.reply.sequence, wait.reply.tval_sec * 1'000'000'000 + wait.reply.tval_usec * 1000};
}

Blank read_event(const Kms& kms) {
    drm_event_vblank event{};
    check(read(kms.fd(), &event, sizeof event), "read an event");
    return {event.sequence, event.tv_sec * 1'000'000'000LL + event.tv_usec * 1000LL};
}

// The later blank is at least that many further on, has happened, and its time fits its count.
void expect_after(const Kms& kms, const Blank& first, const Blank& later, int blanks) {
    EXPECT_GE(later.count - first.count, blanks);
    EXPECT_LE(later.ns, now_ns());
    // The times are in whole microseconds.
    EXPECT_LE(std::abs(later.ns - first.ns - (later.count - first.count) * period_ns(kms)), 1000);
}

bool timer_runs() {
    return read_file("/proc/timer_list").find("pmoled_vblank") != std::string::npos;
}

TEST(Vblank, ComesAtTheModesRateEvenWhileNobodyWaits) {
    Board board;
    Kms kms(board.card());
    kms.show(Picture(128, 64));
    const Blank first = wait_for(kms, 1);
    const Blank second = wait_for(kms, 5);
    expect_after(kms, first, second, 5);
    std::this_thread::sleep_for(100ms);
    const Blank third = wait_for(kms, 0);
    expect_after(kms, second, third, 9);

    drmVBlank wait{};
    ASSERT_EQ(try_wait(kms, wait, 3, DRM_VBLANK_EVENT), 0);
    expect_after(kms, third, read_event(kms), 3);
}

TEST(Vblank, EachFlipEndsAtALaterOne) {
    Board board({.panel = "ssd1306-96x16", .bus = Bus::Spi4});
    Kms kms(board.card());
    const Buffer buffer(kms, {.format = DRM_FORMAT_R1});
    kms.set_crtc(buffer);
    for (unsigned round = 0; round < 10; round++) {
        const Blank before = wait_for(kms, round % 3);
        kms.start_flip(buffer);
        expect_after(kms, before, read_event(kms), 1);
    }
}

TEST(Vblank, ItsTimerRunsOnlyWhileSomeoneWaits) {
    Board board;
    Kms kms(board.card());
    kms.show(Picture(128, 64));
    drmVBlank wait{};
    ASSERT_EQ(try_wait(kms, wait, 100'000, DRM_VBLANK_EVENT), 0);
    EXPECT_TRUE(eventually(timer_runs));

    // Blanking lets the waiter go, and refuses new ones.
    kms.blank(true);
    const Blank at_blanking = read_event(kms);
    EXPECT_NE(try_wait(kms, wait, 1), 0);
    kms.blank(false);
    EXPECT_GT(wait_for(kms, 1).count, at_blanking.count);
    EXPECT_TRUE(eventually([] { return !timer_runs(); }, 2s)) << "DRM's default is after 5 s";
}

TEST(Vblank, AWaiterSurvivesSuspendAndRemoval) {
    Board board;
    Kms kms(board.card());
    kms.show(Picture(128, 64));
    const Blank before = wait_for(kms, 1);
    suspend_and_resume();
    EXPECT_GT(wait_for(kms, 1).count, before.count);

    drmVBlank wait{};
    ASSERT_EQ(try_wait(kms, wait, 100'000, DRM_VBLANK_EVENT), 0);
    board.unbind();
    EXPECT_GT(read_event(kms).count, before.count);
    EXPECT_TRUE(eventually([] { return !timer_runs(); }));
}

// On a quick bus the frame is sent well before the blank, so the event is still to come.
TEST(Vblank, AFlipsEventSurvivesBlankingAndRemoval) {
    Board board({.panel = "ssd1306-96x16", .bus = Bus::Spi4});
    Kms kms(board.card());
    const Buffer buffer(kms, {.format = DRM_FORMAT_R1});
    kms.set_crtc(buffer);
    kms.start_flip(buffer);
    kms.blank(true);
    const Blank first = read_event(kms);

    kms.blank(false);
    kms.start_flip(buffer);
    board.unbind();
    EXPECT_GT(read_event(kms).count, first.count);
}

// DRM refuses a commit that does not block while the event of the last one is still to come.
TEST(Vblank, ABlockingCommitHasSentItsEvent) {
    const Board board({.panel = "ssd1306-96x16", .bus = Bus::Spi4});
    Kms kms(board.card());
    const Buffer buffer(kms, {.format = DRM_FORMAT_R1});
    kms.commit(buffer);
    for (int round = 0; round < 20; round++) {
        kms.commit(buffer, {}, 0, 0, DRM_MODE_PAGE_FLIP_EVENT);
        kms.commit(buffer, {}, 0, 0, DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK);
        const Blank first = read_event(kms);
        EXPECT_GT(read_event(kms).count, first.count);
    }
}

TEST(Vblank, FbdevCanWaitForIt) {
    const Board board;
    const File fb(board.fb());
    const int64_t start = now_ns();
    for (int i = 0; i < 21; i++)
        call(fb.fd(), FBIO_WAITFORVSYNC, uint32_t{0});
    EXPECT_GT(now_ns() - start, 199'000'000);
}

TEST(Framebuffer, ArgbIsShownOverBlack) {
    Board board;
    Kms kms(board.card());
    Buffer buffer(kms, {.format = DRM_FORMAT_ARGB8888});
    // DRM's colours are already multiplied by their alpha.
    Picture expected(128, 64);
    int x = 0;
    for (const auto& [pixel, lit] : {std::pair{0xffffffffU, true},
                                     {0xff000000U, false},
                                     {0x80800000U, true},
                                     {0x7f7f7f7fU, false},
                                     {0x00ffffffU, true}}) {
        buffer.set(x, 9, pixel);
        expected.set(x++, 9, lit);
    }
    kms.set_crtc(buffer);
    EXPECT_TRUE(shows_now(board, expected));
}

TEST(Framebuffer, ASmallOneCanBeMadeButDoesNotFillThePanel) {
    Board board;
    Kms kms(board.card());
    const Picture picture = Picture::random(128, 64, 1);
    kms.show(picture);
    for (const auto& [width, height] : {std::pair{1, 1}, {64, 64}, {128, 63}}) {
        const Buffer small(kms, {.width = width, .height = height});
        EXPECT_THROW(kms.set_crtc(small), std::system_error);
        EXPECT_THROW(kms.commit(small), std::system_error);
    }
    EXPECT_TRUE(shows_now(board, picture));
}

TEST(Mode, AnyUsualTimingWorksAndAbsurdOnesChangeNothing) {
    Board board;
    Kms kms(board.card());
    Buffer good(kms), dark(kms);
    const Picture picture = Picture::random(128, 64, 1);
    good.draw(picture);
    const auto set = [&](const Buffer& buffer, uint32_t clock, uint16_t htotal, uint16_t vtotal,
                         uint16_t vscan = 0) {
        drmModeModeInfo mode = kms.mode();
        std::tie(mode.clock, mode.htotal, mode.vtotal, mode.vscan) =
            std::tie(clock, htotal, vtotal, vscan);
        uint32_t connector = kms.connector();
        return drmModeSetCrtc(kms.fd(), kms.crtc(), buffer.id(), 0, 0, &connector, 1, &mode);
    };

    // 60 Hz with blanking, as from a modeline. The panel keeps its own rate.
    ASSERT_EQ(set(good, 768, 160, 80), 0);
    const Blank first = wait_for(kms, 1);
    expect_after(kms, first, wait_for(kms, 3), 3);

    EXPECT_EQ(set(dark, 0, 128, 64), -EINVAL);
    EXPECT_EQ(set(dark, 1, 128, 64), -EINVAL);
    EXPECT_EQ(set(dark, 148'500, 128, 64), -EINVAL);
    EXPECT_EQ(set(dark, INT_MAX, 128, 64), -EINVAL);
    EXPECT_EQ(set(dark, INT_MAX, 0xffff, 0xffff), -EINVAL);
    EXPECT_EQ(set(dark, 820, 0xffff, 0xffff), -EINVAL);
    EXPECT_EQ(set(dark, 820, 128, 64, 0x8000), -EINVAL);
    EXPECT_TRUE(shows_now(board, picture));
}

// The commits of IGT's kms_vblank ts-continuation-modeset, and then others of their kind.
TEST(Mode, ThePlaneMayKeepItsFramebufferWhileTheCrtcIsDisabled) {
    Board board;
    Kms kms(board.card());
    Buffer buffer(kms);
    const Picture first = Picture::random(128, 64, 1), second = Picture::random(128, 64, 2);
    buffer.draw(first);
    kms.commit(buffer);
    const Blank before = wait_for(kms, 0);
    kms.enable_crtc(false);
    EXPECT_FALSE(board.lit());
    drmVBlank wait{};
    EXPECT_NE(try_wait(kms, wait, 0), 0);
    kms.enable_crtc(true);
    EXPECT_TRUE(shows_now(board, first));
    const Blank after = wait_for(kms, 0);
    EXPECT_GE(after.count, before.count);
    EXPECT_LE(after.count - before.count, (after.ns - before.ns) / period_ns(kms) + 5);

    kms.enable_crtc(false);
    buffer.draw(second);
    kms.dirty(buffer, {{0, 0, 1, 1}});
    EXPECT_FALSE(board.lit());
    kms.enable_crtc(true);
    EXPECT_TRUE(shows_now(board, second));

    // A framebuffer that is removed meanwhile leaves the plane empty.
    {
        Buffer removed(kms);
        removed.draw(first);
        kms.commit(removed);
        kms.enable_crtc(false);
    }
    kms.enable_crtc(true);
    EXPECT_TRUE(shows_now(board, Picture(128, 64)));
}

TEST(Flip, AHoldMadeBeforeItsEventKeepsItsPicture) {
    Board board;
    for (uint32_t seed = 0; seed < 2; seed++) {
        const Picture picture = Picture::random(128, 64, seed);
        {
            Kms kms(board.card());
            Buffer front(kms), back(kms);
            back.draw(picture);
            kms.set_crtc(front);
            const RealTimePriority ahead_of_the_kernels_worker;
            kms.start_flip(back);
            hold_picture(kms.fd());
            if (seed % 2)
                kms.wait_for_flip();
        }
        board.wait_until_quiet();
        ASSERT_TRUE(shows_now(board, picture));
    }
}

} // namespace
} // namespace pmoled::vm
