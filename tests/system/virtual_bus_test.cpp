// SPDX-License-Identifier: GPL-2.0-only
// The virtual bus itself, with no driver bound: a fault that it cannot make would let other tests
// pass.
#include "support/test.hpp"

#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>

namespace pmoled::vm {
namespace {

using testing::HasSubstr;

File open_i2c(const Board& board, int address = 0x3c) {
    File file(board.bus_device());
    check(ioctl(file.fd(), I2C_SLAVE, address), "I2C_SLAVE");
    return file;
}

// Returns 0 or the error.
int send(const File& file, const std::vector<uint8_t>& bytes) {
    return write(file.fd(), bytes.data(), bytes.size()) < 0 ? errno : 0;
}

TEST(VirtualBus, I2cReachesTheChipAndItAnswers) {
    Board board({.node = false});
    const File bus = open_i2c(board);
    EXPECT_EQ(send(bus, {0x00, 0x81, 0x12}), 0);
    EXPECT_EQ(board.sim()->contrast(), 0x12);

    uint8_t status = 0;
    ASSERT_EQ(read(bus.fd(), &status, 1), 1);
    EXPECT_TRUE(status & 0x40) << "the display is off";

    EXPECT_EQ(send(open_i2c(board, 0x3d), {0x00, 0xe3}), EREMOTEIO);
    board.unplug();
    EXPECT_EQ(send(bus, {0x00, 0xe3}), EREMOTEIO);
    board.plug();
    EXPECT_EQ(send(bus, {0x00, 0xe3}), 0);
}

TEST(VirtualBus, BytesBeforeAFaultArrive) {
    Board board({.node = false});
    const File bus = open_i2c(board);
    board.fail_after(5, ETIMEDOUT);
    EXPECT_EQ(send(bus, {0x00, 0xe3}), 0);
    EXPECT_TRUE(board.fault_pending());
    EXPECT_EQ(send(bus, {0x00, 0x81, 0x34, 0xa7}), ETIMEDOUT);
    EXPECT_FALSE(board.fault_pending());
    EXPECT_EQ(board.sim()->contrast(), 0x34);
    EXPECT_FALSE(board.sim()->registers().inverse);
}

TEST(VirtualBus, AdaptersHaveTheirLimits) {
    Board declared({.declared_limit = 2, .node = false});
    Board hidden({.hidden_limit = 2, .behind_usb = true, .node = false});
    Board smbus({.adapter = Adapter::SmbusByte, .node = false});
    EXPECT_EQ(send(open_i2c(declared), {0x00, 0xe3, 0xe3}), EOPNOTSUPP);
    EXPECT_EQ(send(open_i2c(hidden), {0x00, 0xe3, 0xe3}), EINVAL);
    EXPECT_EQ(send(open_i2c(hidden), {0x00, 0xe3}), 0);
    EXPECT_EQ(send(open_i2c(smbus), {0x00, 0xe3}), EOPNOTSUPP);

    const std::string number = std::to_string(smbus.bus_number());
    EXPECT_EQ(shell("i2cset -y " + number + " 0x3c 0 0xa7").status, 0);
    EXPECT_TRUE(smbus.sim()->registers().inverse);
}

TEST(VirtualBus, SpiCarriesDataOrCommandByItsLine) {
    Board board({.bus = Bus::Spi4, .bus_hz = 1'000'000, .node = false});
    const File bus(board.bus_device());
    EXPECT_EQ(send(bus, {0x81, 0x56}), 0);

    gpio_v2_line_request request{};
    request.num_lines = 1;
    request.offsets[0] = VBUS_DC;
    request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
    board.fail_signals(1 << VBUS_DC);
    const File chip(board.gpio_chip());
    EXPECT_EQ(ioctl(chip.fd(), GPIO_V2_GET_LINE_IOCTL, &request), -1);
    ASSERT_EQ(ioctl(chip.fd(), GPIO_V2_GET_LINE_IOCTL, &request), 0);
    const File line(request.fd);
    EXPECT_EQ(send(bus, {0x5a}), 0);

    EXPECT_EQ(board.sim()->contrast(), 0x56);
    EXPECT_EQ(board.sim()->ram(0, 0), 0x5a);
}

TEST(VirtualBus, AReadThatTheSimulatorCannotAnswerDoesNotHoldUpASuspend) {
    // The driver reads this chip's status every second.
    Board board({.panel = "sh1106-128x64"});
    {
        const auto stops_answers = board.sim();
        std::this_thread::sleep_for(1500ms);
        // Less than the 20 s for which a read would otherwise wait.
        write_file("/sys/power/pm_freeze_timeout", "15000");
        EXPECT_NO_THROW(suspend_and_resume());
        write_file("/sys/power/pm_freeze_timeout", "20000");
    }
    EXPECT_TRUE(board.wait_until_lit());
}

TEST(VirtualBus, AViolationIsReportedWhenTheBoardGoes) {
    std::string report;
    auto usual = std::exchange(Board::report_problem, [&](const auto& text) { report = text; });
    {
        Board board({.panel = "sh1106-128x64", .node = false});
        send(open_i2c(board), {0x00, 0x2f});
    }
    Board::report_problem = usual;
    EXPECT_THAT(report, HasSubstr("foreign-opcode"));
}

TEST(VirtualBus, RunsProgramsAsAnotherUser) {
    const Result result =
        shell("cat; id -u; id -G >&2; exit 3", {.input = "in\n", .user = video_user});
    EXPECT_EQ(result.status, 3);
    EXPECT_EQ(result.out, "in\n1000\n");
    EXPECT_EQ(result.err, "1000 44\n");
}

} // namespace
} // namespace pmoled::vm
