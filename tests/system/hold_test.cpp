// SPDX-License-Identifier: GPL-2.0-only
// What shows in place of the plane: a held picture, or a cover.
#include "support/ioctl.hpp"
#include "support/test.hpp"

#include <array>
#include <atomic>
#include <unistd.h>

namespace pmoled::vm {
namespace {

class Hold : public testing::Test {
protected:
    void hold_and_exit() {
        Kms kms(board.card());
        kms.show(held);
        hold_picture(kms.fd());
    }

    Board board;
    Picture held = Picture::random(128, 64, 1);
    Picture other = Picture::random(128, 64, 2);
};

TEST_F(Hold, LastsUntilFbdevIsWrittenEvenWithWhatItHad) {
    write_file(board.fb(), fbdev_bytes(board.fb(), other));
    ASSERT_TRUE(shows(board, other));
    hold_and_exit();
    EXPECT_TRUE(info_of(File(board.card()).fd()).state & DRM_PMOLED_STATE_HELD);
    EXPECT_TRUE(shows_now(board, held));

    suspend_and_resume();
    EXPECT_TRUE(shows(board, held));

    write_file(board.fb(), fbdev_bytes(board.fb(), other));
    EXPECT_TRUE(shows(board, other));
}

TEST_F(Hold, EndsWithTheNextKmsProgram) {
    hold_and_exit();
    {
        Kms kms(board.card());
        kms.show(other);
        EXPECT_TRUE(shows_now(board, other));
    }
    EXPECT_TRUE(shows(board, Picture(128, 64)));
}

TEST_F(Hold, OfARunningProgramSurvivesSuspend) {
    {
        Kms kms(board.card());
        kms.show(other);
        hold_picture(kms.fd());
        suspend_and_resume();
        EXPECT_TRUE(shows(board, other));
        kms.show(held);
    }
    EXPECT_TRUE(shows_now(board, held));
}

TEST_F(Hold, SurvivesItsFramebufferLeavingThePlaneAndComingBack) {
    {
        Kms kms(board.card());
        Buffer buffer(kms);
        buffer.draw(held);
        kms.set_crtc(buffer);
        hold_picture(kms.fd());
        check(drmModeSetCrtc(kms.fd(), kms.crtc(), 0, 0, 0, nullptr, 0, nullptr), "SETCRTC");
        kms.set_crtc(buffer);
    }
    EXPECT_TRUE(shows_now(board, held));
}

TEST_F(Hold, EndsWithAFramebufferThatIsMadeAfterItsOwnWasRemoved) {
    {
        Kms kms(board.card());
        {
            Buffer buffer(kms);
            kms.set_crtc(buffer);
            hold_picture(kms.fd());
        }
        kms.show(other);
    }
    EXPECT_TRUE(shows_now(board, Picture(128, 64)));
}

drm_pmoled_cover cover(const File& card, const Picture& picture, uint32_t flags = 0) {
    const size_t pitch = (picture.width() + 7) / 8;
    std::vector<uint8_t> rows(pitch * picture.height());
    for (int y = 0; y < picture.height(); y++)
        for (int x = 0; x < picture.width(); x++)
            rows[y * pitch + x / 8] |= picture.get(x, y) << (7 - x % 8);
    drm_pmoled_cover request{};
    request.flags = flags;
    request.size = rows.size();
    request.data = reinterpret_cast<uintptr_t>(rows.data());
    return call(card.fd(), DRM_IOCTL_PMOLED_COVER, request);
}

class Cover : public Hold {
protected:
    int begin() { return static_cast<int>(cover(card, ours, DRM_PMOLED_COVER_BEGIN).result); }
    int change() { return static_cast<int>(cover(card, ours).result); }

    File card{board.card(), O_ACCMODE};
    Picture ours = Picture::random(128, 64, 3);
};

TEST_F(Cover, IsTurnedLikeAnyPictureAndEndsWithItsFile) {
    Board turned({.panel = "ssd1306-72x40", .properties = {{"rotation", 90}}});
    const File keeps_fbdev_from_being_restored(turned.card(), O_ACCMODE);
    const Picture below = Picture::random(40, 72, 1);
    write_file(turned.fb(), fbdev_bytes(turned.fb(), below));
    ASSERT_TRUE(shows(turned, below.rotated(90)));
    {
        const File file(turned.card(), O_ACCMODE);
        for (const uint32_t flags : {DRM_PMOLED_COVER_BEGIN, 0}) {
            const Picture picture = Picture::random(40, 72, 2 + flags);
            cover(file, picture, flags);
            EXPECT_TRUE(shows_now(turned, picture.rotated(90)));
        }
    }
    EXPECT_TRUE(shows_now(turned, below.rotated(90)));
}

TEST_F(Cover, NeverHidesAKmsProgram) {
    ASSERT_EQ(begin(), DRM_PMOLED_COVER_SHOWN);
    const uint32_t pictures_left = cover(card, ours).pictures_left;
    {
        Kms kms(board.card());
        EXPECT_EQ(change(), DRM_PMOLED_COVER_SHOWN) << "until the program draws";
        kms.show(held);
        EXPECT_EQ(begin(), DRM_PMOLED_COVER_BUSY);
        hold_picture(kms.fd());
        check(drmDropMaster(kms.fd()), "drop master");
        EXPECT_EQ(begin(), DRM_PMOLED_COVER_BUSY_HOLDING);
    }
    EXPECT_EQ(change(), DRM_PMOLED_COVER_FREE);
    EXPECT_EQ(cover(card, ours).pictures_left, pictures_left + 1);
    {
        const File master(board.card());
        EXPECT_EQ(begin(), DRM_PMOLED_COVER_BUSY_HOLDING);
    }
    EXPECT_TRUE(shows_now(board, held));
    EXPECT_EQ(begin(), DRM_PMOLED_COVER_SHOWN);
    EXPECT_TRUE(shows_now(board, ours));
}

TEST_F(Cover, LightsAPanelThatWasLeftOffButCanBeBlanked) {
    begin();
    write_file("/sys/class/graphics/" + board.fb().substr(5) + "/blank", "4");
    change();
    EXPECT_FALSE(board.lit());
    {
        const File second(board.card(), O_ACCMODE);
        cover(second, other, DRM_PMOLED_COVER_BEGIN);
        EXPECT_EQ(change(), DRM_PMOLED_COVER_BUSY);
        suspend_and_resume();
        EXPECT_TRUE(shows(board, other));
    }
    EXPECT_FALSE(board.lit());

    begin();
    EXPECT_TRUE(shows_now(board, ours));
    Kms kms(board.card());
    kms.show(other);
    EXPECT_TRUE(shows_now(board, other));
}

TEST_F(Cover, KeepsTheConsoleHiddenAfterAProgramThatPutsItBack) {
    Console console(board);
    begin();
    console.print("Hidden\r\n");
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, ours));
    {
        // As mpv does.
        Kms kms(board.card());
        drm_mode_crtc found{};
        found.crtc_id = kms.crtc();
        found = call(kms.fd(), DRM_IOCTL_MODE_GETCRTC, found);
        kms.show(other);
        const uint32_t connector = kms.connector();
        found.set_connectors_ptr = reinterpret_cast<uintptr_t>(&connector);
        found.count_connectors = 1;
        call(kms.fd(), DRM_IOCTL_MODE_SETCRTC, found);
    }
    console.print("Still hidden\r\n");
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, other));
    card = File();
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

TEST_F(Cover, KeepsTheConsoleHiddenWhenAHeldPictureIsReleased) {
    Console console(board);
    console.print("Hidden");
    ASSERT_TRUE(shows(board, Console::expected(128, 64)));
    begin();
    hold_picture(File(board.card()).fd());
    call(File(board.card()).fd(), DRM_IOCTL_PMOLED_HOLD, drm_pmoled_hold{});
    EXPECT_TRUE(shows_now(board, Picture(128, 64)));
    card = File();
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

// The pause after a call is as long as the call, which no load on the host can shorten.
TEST_F(Cover, InATightLoopLeavesTheBusFreeForHalfOfTheTime) {
    begin();
    set(card.fd(), DRM_PMOLED_SET_REFRESH, &drm_pmoled_settings::refresh_ms, 0);
    board.set_real_time(true);
    const auto requests = {held, other, held, other, held, other};
    const uint64_t busy_before = stats_of(card.fd()).busy_ns;
    const int64_t began = now_ns();
    for (const Picture& picture : requests)
        cover(card, picture);
    const uint64_t busy = stats_of(card.fd()).busy_ns - busy_before;
    cover(card, other);
    EXPECT_GE(now_ns() - began, 2 * busy);
    EXPECT_TRUE(shows_now(board, other));
}

TEST_F(Cover, AndFbdevReplaceAFramebufferThatWasLeftInThePlane) {
    {
        Kms kms(board.card());
        Buffer buffer(kms);
        buffer.draw(held);
        kms.set_crtc(buffer);
        // DRM_IOCTL_MODE_CLOSEFB, which the libdrm of Debian 12 lacks.
        const std::array<uint32_t, 2> closefb{buffer.id()};
        if (error_of(kms.fd(), DRM_IOWR(0xd0, uint64_t), closefb) == EINVAL)
            GTEST_SKIP() << "this kernel has no CLOSEFB";
    }
    EXPECT_TRUE(shows_now(board, held));
    begin();
    EXPECT_TRUE(shows_now(board, ours));
    write_file(board.fb(), fbdev_bytes(board.fb(), other));
    EXPECT_TRUE(shows(board, other));
}

TEST_F(Cover, AFileForIoctlsOnlyIsNeverSeenAsMaster) {
    EXPECT_FALSE(drmIsMaster(card.fd()));
    std::atomic<int> opened = 0;
    const std::jthread opener([&, path = board.card()](const std::stop_token& stop) {
        for (; !stop.stop_requested(); opened++)
            const File ioctls_only(path, O_ACCMODE);
    });
    const std::string path = board.card();
    for (int round = 0; round < 300 || opened < 300; round++) {
        const File program(path);
        ASSERT_TRUE(drmIsMaster(program.fd())) << round;
        // SDL drops master and takes it again.
        ASSERT_EQ(drmDropMaster(program.fd()), 0);
        ASSERT_EQ(drmSetMaster(program.fd()), 0) << round;
    }
}

TEST_F(Cover, AKmsPictureIsForItsUserAndRootAloneAndTheRestForAnyone) {
    const uid_t artist = 1001, stranger = 1002;
    const auto snapshot = [&](uid_t user) {
        return run({"oledctl", "snapshot", "/tmp/seen-by-" + std::to_string(user) + ".png"},
                   {.user = {user, {video_group}}})
            .status;
    };
    const auto is_private = [&] {
        EXPECT_EQ(snapshot(artist), 0);
        EXPECT_EQ(snapshot(0), 0);
        return snapshot(stranger) == 5;
    };
    EXPECT_FALSE(is_private()) << "fbdev";
    {
        Kms kms(board.card());
        check(seteuid(artist), "seteuid");
        kms.show(held);
        check(seteuid(0), "seteuid");
        EXPECT_TRUE(is_private());
        // This converts the picture again, in the name of another user.
        run({"oledctl", "conversion", "luma"}, {.user = {stranger, {video_group}}});
        hold_picture(kms.fd());
    }
    EXPECT_TRUE(is_private()) << "held";
    begin();
    EXPECT_FALSE(is_private()) << "a cover";
    shell("rm /tmp/seen-by-*");
}

} // namespace
} // namespace pmoled::vm
