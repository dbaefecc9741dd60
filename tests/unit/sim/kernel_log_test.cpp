// SPDX-License-Identifier: GPL-2.0-only
#include "bench.hpp"
#include "sim/kernel_log.hpp"

namespace pmoled::sim {
namespace {

std::string line(const std::string& message, const std::string& device = "i2c 1-003c") {
    return "[   12.345678] pmoled-" + device + ": [drm:log_message [pmoled]] " + message + "\n";
}

// Starts an SSD1306 with one lit pixel, at the top left.
std::string start_up() {
    std::string log = line("command: e3 e3 ae 8d 10 a1 c8 20") + line("command: 00");
    for (int i = 0; i < 1024; ++i)
        log += line(i == 0 ? "data: 01" : "data: 00");
    return log + line("command: 8d 14 af");
}

Simulator replay_log(const std::string& log, const std::string& device = "") {
    return replay(find_module("ssd1306-128x64"), {}, parse_kernel_log(log, device));
}

std::string error_of(const std::string& log, const std::string& device = "") {
    try {
        replay_log(log, device);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "";
}

TEST(SimKernelLog, TakesLinesAsEachToolPrintsThem) {
    const std::vector<LogEntry> expected{{LogEntry::Kind::Command, {0xae, 0xd5}}};
    for (const char* text :
         {"pmoled-spi spi0.0: [drm:log_message] command: ae d5",
          "Dec 20 05:10:17 pi kernel: pmoled-i2c 1-003c: [drm:f.isra.0 [pmoled]] command: ae d5 "
          "\r\n",
          "7,812,12345678,-;pmoled-i2c 1-003c: [drm:f [pmoled]] command: ae d5\n SUBSYSTEM=i2c\n",
          "\033[32m[ 1.5] \033[0m\033[33mpmoled-i2c 1-003c: \033[0m[drm:f] command: ae d5\033[0m\n",
          "usb 1-1: [x] data: zz\npmoled-i2c 1-003d: [drm] panel is back\n"
          "pmoled-i2c 1-003c: [drm:f] command: ae d5\n"})
        EXPECT_EQ(parse_kernel_log(text), expected) << text;
}

TEST(SimKernelLog, IgnoresWhatCameBeforeTheStartUp) {
    Picture dot(128, 64);
    dot.set(0, 0);
    for (const std::string& before :
         {std::string(), line("wire: reset"),
          line("data: ff ff") + line("command: 21 00 7f 81 ae af") + line("command: ae 8d 10"),
          start_up() + line("command: a7") + line("wire: reset")}) {
        const Simulator sim = replay_log(before + start_up());
        EXPECT_GLASS(sim, dot);
        EXPECT_LEGAL(sim);
    }
}

TEST(SimKernelLog, KeepsPanelsApart) {
    const std::string log = start_up() + line("command: ae", "spi spi0.0");
    EXPECT_TRUE(replay_log(log, "1-003c").lit());
    EXPECT_FALSE(replay_log(log, "spi0.0").lit());
    EXPECT_TRUE(error_of(log).ends_with("one of: 1-003c spi0.0"));
    EXPECT_TRUE(error_of(log, "1-003d").starts_with("the log has no device 1-003d"));
}

TEST(SimKernelLog, SaysWhatIsMissing) {
    EXPECT_TRUE(error_of("[ 0.0] Booting Linux\n").starts_with("nothing that pmoled sent"));
    EXPECT_TRUE(error_of(line("command: 81 ae")).starts_with("the log does not show"));
    EXPECT_TRUE(error_of(line("command: ae") + line("data: 00 f>")).starts_with("line 2:"));
}

} // namespace
} // namespace pmoled::sim
