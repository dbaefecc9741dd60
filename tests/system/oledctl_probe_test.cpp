// SPDX-License-Identifier: GPL-2.0-only
// oledctl probe, answered truthfully from the glass; then the driver runs what it printed.
#include "oledctl_run.hpp"
#include "support/viewer.hpp"

#include <csignal>
#include <cstdlib>
#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

Result interview(Board& board, Words words, const std::string& size) {
    words.insert(words.begin(), {"probe", board.bus_device()});
    Process probe(command(words));
    size_t heard = 0;
    for (std::string question; !(question = next_question(probe, heard)).empty();)
        probe.send(viewer::answer(question, board.glass(), size) + "\n");
    return probe.wait();
}

/// Probes a board that has no node, and then gives a fresh one the node of the printed choice.
/// `wiring` is what has to follow the panel's name and the bus's number.
std::string expect_choice(BoardOptions options, const std::string& size,
                          const std::string& wiring) {
    options.glass = sim::find_module(options.panel);
    Result result;
    {
        BoardOptions bare = options;
        bare.node = bare.strict = false;
        Board board(bare);
        Words words;
        if (options.bus != Bus::I2c)
            words = {"--reset", board.gpio_chip() + ":" + std::to_string(VBUS_RESET)};
        if (options.bus == Bus::Spi4)
            words.insert(words.end(), {"--dc", board.gpio_chip() + ":" + std::to_string(VBUS_DC)});
        if (options.bus == Bus::Spi3)
            words.push_back("--3wire");
        result = interview(board, words, size);
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_FALSE(board.lit());
        const bool i2c = options.bus == Bus::I2c;
        const int bus = board.bus_number();
        EXPECT_EQ(result.out, std::string("dtoverlay=pmoled-") + (i2c ? "i2c" : "spi") +
                                  ",panel=" + options.panel +
                                  (bus == i2c ? "" : ",bus=" + std::to_string(bus)) + wiring +
                                  "\n");
    }
    const size_t name = result.out.find("panel=") + 6;
    options.panel = result.out.substr(name, result.out.find_first_of(",\n", name) - name);
    Board board(options);
    Kms kms(board.card());
    const Picture picture = Picture::random(options.glass->width, options.glass->height, 3);
    kms.show(picture);
    EXPECT_TRUE(shows(board, picture));
    return result.err;
}

TEST(OledctlProbe, StartsFromTheGivenParameters) {
    Board board({.panel = "ssd1306-72x40", .node = false, .strict = false});
    EXPECT_THAT(message(2, {"probe", board.bus_device(), "width=999"}), HasSubstr("1 to 160"));
    EXPECT_THAT(message(2, {"probe", board.bus_device(), "dim_ms=500"}),
                HasSubstr("oledctl setup"));
    const Result result = interview(board, {"width=72", "contrast=9"}, "");
    EXPECT_THAT(result.out, HasSubstr("panel=ssd1306-72x40,contrast=9")) << result;
}

TEST(OledctlProbe, Sh1106SoldAsSsd1306) {
    // Its status byte is an SSD1306's, as on some real boards.
    EXPECT_THAT(
        expect_choice({.panel = "sh1106-128x64", .reset_line = false, .status_id = 6}, "128x64",
                      ""),
        AllOf(HasSubstr("suggests an SSD1306; that is a hint"), HasSubstr("RAM reads back")));
    EXPECT_THAT(
        expect_choice({.panel = "sh1106-128x64", .reset_line = false, .reads = sim::Reads::Nak},
                      "128x64", ""),
        AllOf(HasSubstr("Nothing can be read"), HasSubstr("? noise")));
}

TEST(OledctlProbe, A128x32OfUnknownSizeAtTheOtherAddress) {
    expect_choice({.panel = "ssd1306-128x32",
                   .reset_line = false,
                   .address = 0x3d,
                   .adapter = Adapter::SmbusBlock},
                  "unknown", ",address=0x3d");
}

TEST(OledctlProbe, A72x40OnAnAdapterWithShortMessages) {
    expect_choice({.panel = "ssd1306-72x40", .reset_line = false, .declared_limit = 8}, "72x40",
                  "");
}

TEST(OledctlProbe, OverSpi) {
    const std::string reset = ",reset_pin=" + std::to_string(VBUS_RESET);
    expect_choice({.panel = "sh1106-128x64", .bus = Bus::Spi4}, "128x64",
                  ",dc_pin=" + std::to_string(VBUS_DC) + reset);
    expect_choice({.panel = "ssd1306-64x48", .bus = Bus::Spi3}, "64x48", ",3wire" + reset);
}

TEST(OledctlProbe, TouchesTwoAddressesOnlyAndTidiesUpAfterCtrlC) {
    Board board({.reset_line = false, .node = false, .strict = false});
    Process probe(command({"probe", board.bus_device(), "--panel", "ssd1306-128x64"}));
    size_t heard = 0;
    ASSERT_THAT(next_question(probe, heard), HasSubstr("Card 1"));
    EXPECT_TRUE(board.lit());
    probe.signal(SIGINT);
    EXPECT_TRUE(eventually([&] { return !probe.running(); }));
    const Result result = probe.wait();
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(result.out, "");
    EXPECT_FALSE(board.lit());
    for (const BusEvent& event : board.take_events())
        EXPECT_THAT(event.target, testing::AnyOf(0x3c, 0x3d));

    EXPECT_THAT(message(5, {"probe", board.bus_device()}, plain_user), HasSubstr("sudo"));
    board.unplug();
    EXPECT_THAT(message(4, {"probe", board.bus_device()}),
                HasSubstr("nothing answers at 0x3c or 0x3d"));
}

TEST(OledctlProbe, AsksAtATerminalBeforeItWritesToAnAddress) {
    Board board({.reset_line = false,
                 .address = 0x3d,
                 .second_address = 0x3c,
                 .node = false,
                 .strict = false});
    auto bytes_sent_to = [events = std::vector<BusEvent>(), &board](int address) mutable {
        for (const BusEvent& event : board.take_events())
            events.push_back(event);
        size_t count = 0;
        for (const BusEvent& event : events)
            count += int(event.target) == address ? event.bytes.size() : 0;
        return count;
    };
    const std::string probe = "exec oledctl probe -p ssd1306-128x64 " + board.bus_device();
    EXPECT_EQ(shell(probe + " </dev/null").status, 1);

    const File terminal("/dev/ptmx");
    check(unlockpt(terminal.fd()), "unlockpt");
    const auto type = [&](const std::string& line) {
        check(write(terminal.fd(), line.data(), line.size()), "type");
    };
    const std::string at_terminal = probe + " <" + ptsname(terminal.fd());
    Process asking({"sh", "-c", at_terminal});
    size_t heard = 0;
    ASSERT_THAT(next_question(asking, heard), HasSubstr("answers at 0x3c"));
    type("no\n");
    ASSERT_THAT(next_question(asking, heard), HasSubstr("answers at 0x3d"));
    EXPECT_EQ(bytes_sent_to(0x3d), 0U);
    type("yes\n");
    ASSERT_THAT(next_question(asking, heard), HasSubstr("Card 1"));
    EXPECT_TRUE(board.lit());
    type("quit\n");
    EXPECT_EQ(asking.wait().status, 1);

    Process told({"sh", "-c", at_terminal + " --address 0x3d"});
    heard = 0;
    EXPECT_THAT(next_question(told, heard), HasSubstr("Card 1"));
    EXPECT_EQ(bytes_sent_to(0x3c), 0U);
}

TEST(OledctlProbe, ErrorsSayWhatToDoNext) {
    Board i2c;
    Board spi({.bus = Bus::Spi4});
    Board free({.bus = Bus::Spi4, .node = false});
    EXPECT_THAT(message(6, {"probe", i2c.bus_device()}),
                AllOf(HasSubstr("held by the driver pmoled"), HasSubstr("echo " + i2c.name())));
    EXPECT_THAT(message(6, {"probe", spi.name(), "--3wire"}),
                HasSubstr("held by the driver pmoled"));
    EXPECT_THAT(message(4, {"probe", "/dev/i2c-99"}), HasSubstr("modprobe i2c-dev"));
    EXPECT_THAT(message(2, {"probe", free.bus_device()}), HasSubstr("--dc"));
    EXPECT_THAT(message(2, {"probe", "1", "--panel", "ssd1306"}), HasSubstr("ssd1306-128x32"));
    const auto with_dc = [&](const std::string& line) {
        return Words{"probe", free.bus_device(), "--dc", line};
    };
    EXPECT_THAT(message(1, with_dc(free.gpio_chip() + ":99")), HasSubstr("has no line 99"));
    EXPECT_THAT(message(1, with_dc(free.gpio_chip() + ":GPIO99")),
                HasSubstr("no GPIO line is called"));
    EXPECT_THAT(message(6, with_dc(spi.gpio_chip() + ":" + std::to_string(VBUS_DC))),
                HasSubstr("gpioinfo"));
    EXPECT_TRUE(i2c.lit() && spi.lit());
}

} // namespace
} // namespace pmoled::vm::ctl
