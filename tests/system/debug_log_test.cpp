// SPDX-License-Identifier: GPL-2.0-only
// The log that someone with a dark panel can switch on.
#include "support/test.hpp"

namespace pmoled::vm {
namespace {

void set_debug_log(bool on) {
    write_file("/sys/module/drm/parameters/debug", on ? "2" : "0");
}

TEST(DebugLog, OledsimTurnsItIntoThePictureOnTheGlass) {
    for (const BoardOptions& options :
         {BoardOptions{.panel = "ssd1306-128x32"},
          BoardOptions{.panel = "sh1106-128x64", .bus = Bus::Spi3, .reset_line = false}}) {
        Board board(options);
        Kms kms(board.card());
        KernelLog log;
        const Picture picture = Picture::random(kms.width(), kms.height(), 1);
        kms.show(picture);
        EXPECT_EQ(log.count("data:"), 0) << "it is off by default";

        set_debug_log(true);
        kms.blank(true);
        kms.blank(false);
        kms.show(picture.rolled(0, -8));
        set_debug_log(false);

        const Result replay = shell("dmesg | oledsim --kernel-log " + options.panel + " --device " +
                                    board.name() + " --pbm /tmp/log.pbm");
        ASSERT_EQ(replay.status, 0) << replay;
        EXPECT_TRUE(shows_now(board, picture.rolled(0, -8)));
        EXPECT_EQ(read_file("/tmp/log.pbm"), sim::to_pbm(board.glass()));
    }
}

} // namespace
} // namespace pmoled::vm
