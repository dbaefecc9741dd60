// SPDX-License-Identifier: GPL-2.0-only
// The bus modules are found by the alias that the kernel announces, which is all that udev has.
#include "support/test.hpp"

namespace pmoled::vm {
namespace {

class Autoload : public testing::Test {
protected:
    void SetUp() override { ASSERT_EQ(shell("rmmod pmoled_i2c pmoled_spi").status, 0); }
    void TearDown() override { EXPECT_EQ(shell("modprobe -a pmoled_i2c pmoled_spi").status, 0); }

    static void load_and_draw(Board& board, const std::string& module) {
        ASSERT_FALSE(board.bound());
        const Result loaded =
            shell("modprobe \"$(sed -n 's/^MODALIAS=//p' " + board.sysfs() + "/uevent)\"");
        ASSERT_EQ(loaded.status, 0) << loaded;
        EXPECT_TRUE(exists("/sys/module/" + module));
        ASSERT_TRUE(board.wait_until_lit());

        Kms kms(board.card());
        const Picture picture = Picture::random(kms.width(), kms.height(), 1);
        kms.show(picture);
        EXPECT_TRUE(shows(board, picture));
    }
};

TEST_F(Autoload, FromTheDeviceTreeOnI2c) {
    Board board({.panel = "tw-ol069s1", .wait = false});
    load_and_draw(board, "pmoled_i2c");
}

TEST_F(Autoload, FromTheDeviceTreeOnSpi) {
    Board board({.panel = "jlx12864oled-24202w", .bus = Bus::Spi4, .wait = false});
    load_and_draw(board, "pmoled_spi");
}

// The longest name, which only just fits an I2C device's.
TEST_F(Autoload, FromNewDevice) {
    Board board(
        {.panel = "jlx12864oled-24202w", .reset_line = false, .node = false, .wait = false});
    const std::string adapter = "/sys/bus/i2c/devices/i2c-" + std::to_string(board.bus_number());
    write_file(adapter + "/new_device", "jlx12864oled-24202w 0x3c\n");
    load_and_draw(board, "pmoled_i2c");
    write_file(adapter + "/delete_device", "0x3c\n");
    EXPECT_TRUE(board.wait_until_lit(false));
}

} // namespace
} // namespace pmoled::vm
