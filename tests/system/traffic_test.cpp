// SPDX-License-Identifier: GPL-2.0-only
// What a picture costs on the bus. Clocks are counted by the simulator, and play() and
// scroll_console() check every frame on the glass.
#include "bench/film.hpp"
#include "support/ioctl.hpp"
#include "support/real_time.hpp"
#include "support/test.hpp"

#include <future>
#include <unistd.h>

namespace pmoled::vm {
namespace {

using namespace bench;

constexpr int message_clocks(int bytes) {
    return 9 * (bytes + 1) + 2;
}
// All of a 128x64 picture after one control byte, which is what ssd130x sends for a flip.
constexpr int whole_frame_clocks = message_clocks(1 + 1024);

class Budget : public testing::TestWithParam<std::string> {};

// Side by side, as each spends most of its time waiting for the next frame.
TEST_P(Budget, IsKeptOnBothChips) {
    const Sample& film = sample(GetParam());
    const Frames frames = film.frames();
    ASSERT_EQ(frames.size(), 61U);
    const auto play_on = [&](const char* panel) {
        Board board(quiet({.panel = panel}));
        return play(board, frames).total;
    };
    auto other = std::async(std::launch::async, play_on, "sh1106-128x64");
    const sim::Counters ssd1306 = play_on("ssd1306-128x64"), sh1106 = other.get();

    EXPECT_LE(ssd1306.i2c_clocks, 60U * film.ssd1306_budget);
    EXPECT_LE(sh1106.i2c_clocks, 60U * film.sh1106_budget);
    EXPECT_LE(std::max(ssd1306.longest_message, sh1106.longest_message), 140U);
}

std::vector<std::string> sample_names() {
    std::vector<std::string> names;
    for (const Sample& film : samples())
        names.push_back(film.name);
    return names;
}

INSTANTIATE_TEST_SUITE_P(Traffic, Budget, testing::ValuesIn(sample_names()),
                         [](const auto& info) { return info.param; });

// The pointer is on the right page and in the right group of sixteen columns.
TEST(Traffic, ABlinkingPixelCostsOneCommandAndOneByte) {
    Frames frames(7, Picture(128, 64));
    for (size_t i = 0; i < frames.size(); i += 2)
        frames[i].set(37, 21);
    Board board(quiet({.panel = "sh1106-128x64"}));
    EXPECT_EQ(play(board, frames).total.i2c_clocks, 6U * 2 * message_clocks(2));
}

TEST(Traffic, TheDriversOwnCountIsExact) {
    Board board(quiet({}));
    Kms kms(board.card());
    for (const Picture& frame : widgets(128, 64, 4)) {
        kms.show(frame);
        EXPECT_TRUE(shows_now(board, frame));
        EXPECT_EQ(stats_of(kms.fd()).clocks, board.sim()->counters().i2c_clocks);
    }
}

// fbdev's worker may start while the console is still drawing, and send a half-moved picture. On
// the guest's one CPU, it cannot get ahead of a real-time program.
TEST(Traffic, AConsoleScrollCostsAQuarterOfAFrameAtMost) {
    for (const char* panel : {"ssd1306-128x64", "sh1106-128x64"}) {
        Board board(quiet({.panel = panel}));
        const RealTimePriority priority;
        for (const char* font : {"", "5x8", "4x6"})
            for (const Newline newline : {Newline::BeforeText, Newline::AfterText})
                EXPECT_LE(scroll_console(board, newline, 5, font).clocks(),
                          whole_frame_clocks / 4.0)
                    << panel << " " << font;
    }
}

// Noise that moves along the axis that the chip scans, and far enough to pass the end of its RAM.
// Were it all sent again, a frame would cost every byte.
TEST(StartLine, FollowsMovementOnShortGlassAndInEveryRotation) {
    const std::pair<std::string, int> cases[] = {{"ssd1306-128x32", 0},  {"ssd1306-128x32", 180},
                                                 {"ssd1306-72x40", 90},  {"ssd1306-64x48", 270},
                                                 {"sh1106-128x64", 180}, {"sh1107-64x128", 90},
                                                 {"sh1107-64x128", 270}, {"sh1107-128x128", 0}};
    for (const auto& [panel, rotation] : cases) {
        SCOPED_TRACE(panel + " at " + std::to_string(rotation));
        const sim::Module& module = sim::find_module(panel);
        const bool sideways = module.controller == sim::Controller::SH1107;
        Frames frames;
        Picture glass = Picture::random(module.width, module.height, 1);
        for (const int step : {0, -8, -8, -1, 8, 1, 8, 8}) {
            glass = sideways ? glass.rolled(step, 0) : glass.rolled(0, step);
            frames.push_back(glass.rotated((360 - rotation) % 360));
        }

        Board board(quiet({.panel = panel, .properties = {{"rotation", rotation}}}));
        const Cost cost = play(board, frames, rotation);
        EXPECT_EQ(cost.start_line_moves, cost.frames);
        EXPECT_LT(cost.clocks(), 9.0 * module.width * module.height / 8 / 2);
    }
}

// Noise moves up by a page under noise that stands still.
Frames under_header(int header_rows) {
    Frames frames;
    const Picture header = Picture::random(128, header_rows, 1);
    for (int i = 0; i < 4; i++) {
        Picture& frame = frames.emplace_back(Picture::random(128, 64, 2).rolled(0, -8 * i));
        for (int y = 0; y < header_rows; y++)
            for (int x = 0; x < 128; x++)
                frame.set(x, y, header.get(x, y));
    }
    return frames;
}

// A move rewrites the header and a page more; staying rewrites the rest.
TEST(StartLine, MovesOnlyWhereThatHalvesTheCost) {
    Board board(quiet({}));
    EXPECT_EQ(play(board, under_header(8)).start_line_moves, 3);  // 2 pages, not 7
    EXPECT_EQ(play(board, under_header(24)).start_line_moves, 0); // 4 pages, not 5
}

// Whole frames, scattered changes and a scroll.
Frames mixture() {
    Frames frames{Picture::random(128, 64, 1), Picture::random(128, 64, 2)};
    for (const Frames& more : {widgets(128, 64, 3), text_scroll(128, 64, 3, 8)})
        frames.insert(frames.end(), more.begin(), more.end());
    return frames;
}

struct Limit {
    std::string name;
    BoardOptions options;
    uint64_t longest;
    uint64_t slack = 0;
};

std::ostream& operator<<(std::ostream& out, const Limit& limit) {
    return out << limit.name;
}

class MessageLimit : public testing::TestWithParam<Limit> {};

// Messages are as long as they may be, and no longer.
TEST_P(MessageLimit, IsReachedAndNotPassed) {
    Board board(quiet(GetParam().options));
    const auto at_the_limit = testing::AllOf(testing::Le(GetParam().longest),
                                             testing::Ge(GetParam().longest - GetParam().slack));
    const uint64_t at_start_up = board.sim()->counters().longest_message;
    EXPECT_THAT(at_start_up, at_the_limit);
    EXPECT_THAT(play(board, mixture()).total.longest_message, at_the_limit);
}

const Limit limits[] = {
    {"Default", {}, 140},
    {"Property", {.properties = {{"pmoled,max-message-bytes", 17}}}, 17},
    {"Declared", {.declared_limit = 8}, 8},
    {"DeclaredOnSh1106", {.panel = "sh1106-128x64", .declared_limit = 8}, 8},
    // A block of 32 follows the control byte, but regmap may keep it to 31.
    {"SmbusBlock", {.adapter = Adapter::SmbusBlock}, 33, 1},
    {"SmbusByte", {.adapter = Adapter::SmbusByte}, 2},
    {"Undeclared", {.hidden_limit = 61}, 61},
    {"UndeclaredAndShort", {.hidden_limit = 20}, 16},
    {"UndeclaredOnChipWithNoNop", {.panel = "ch1116-128x64", .hidden_limit = 20}, 16},
    {"BehindUsb", {.behind_usb = true}, 60},
    {"Ch341", {.hidden_limit = 26, .behind_usb = true}, 26},
    {"Spi4", {.bus = Bus::Spi4, .declared_limit = 32}, 32},
    // Two bytes of the host's buffer for each word.
    {"Spi3Words", {.bus = Bus::Spi3, .nine_bit_host = true, .declared_limit = 32}, 16},
    // Eight words take nine bytes, and a transfer ends on a whole word.
    {"Spi3Packed", {.bus = Bus::Spi3, .declared_limit = 32}, 27},
};

INSTANTIATE_TEST_SUITE_P(Traffic, MessageLimit, testing::ValuesIn(limits),
                         [](const auto& info) { return info.param.name; });

TEST(Traffic, TransfersAreFewerWhereEachIsDear) {
    const auto messages = [](const BoardOptions& options) {
        Board board(quiet(options));
        return play(board, widgets(128, 64, 9)).messages();
    };
    const double plain = messages({.declared_limit = 60});
    EXPECT_LT(messages({.behind_usb = true}), plain * 3 / 4);
    EXPECT_LT(messages({.bus = Bus::Spi4}), plain * 3 / 4);
}

// A write to fbdev does not wait for the bus, on which each of these pictures takes 95 ms.
TEST(Traffic, AFastProducerOnASlowBusBuildsNoBacklog) {
    constexpr int offered = 200;
    Board board(quiet({.bus_hz = 100'000}));
    const File fb(board.fb());
    std::vector<std::string> pictures;
    for (uint32_t seed = 0; seed < 8; seed++)
        pictures.push_back(fbdev_bytes(board.fb(), Picture::random(128, 64, seed)));
    const auto offer = [&](const std::string& bytes) {
        check(pwrite(fb.fd(), bytes.data(), bytes.size(), 0), "write to fbdev");
    };
    const auto frames_sent = [&] { return double(board.sim()->counters().data_bytes) / 1024; };

    board.sim()->clear_counters();
    board.set_real_time(true);
    for (int i = 1; i < offered; i++) {
        offer(pictures[i % 7]);
        std::this_thread::yield();
    }
    offer(pictures[7]);
    const double sent_meanwhile = frames_sent();

    EXPECT_TRUE(shows(board, Picture::random(128, 64, 7)));
    EXPECT_TRUE(board.wait_until_quiet());
    EXPECT_LE(frames_sent() - sent_meanwhile, 2) << "the one on the wire, and the newest";
    EXPECT_LT(frames_sent(), offered / 2);
}

} // namespace
} // namespace pmoled::vm
