// SPDX-License-Identifier: GPL-2.0-only
// For the sanitizer kernel. Much of what these tests check is that it has nothing to report.
// run.sh says which guest runs which suite.
#include "support/test.hpp"
#include "watch.hpp"

#include <atomic>
#include <cstring>
#include <list>
#include <random>
#include <sys/mman.h>
#include <sys/reboot.h>
#include <sys/syscall.h>

namespace pmoled::vm {
namespace {

using testing::HasSubstr;

constexpr int rounds = 200;

const BoardOptions on_i2c{.panel = "ssd1306-128x64", .rails = Rails::Pump};
const BoardOptions on_spi{.panel = "sh1106-128x64", .bus = Bus::Spi4, .rails = Rails::External};

Picture noise(uint32_t seed) {
    return Picture::random(128, 64, seed);
}

void load(const std::string& module, const std::string& parameters = "") {
    const File file(find_paths("/lib/modules/*/" + module + ".ko").at(0), O_RDONLY);
    check(syscall(SYS_finit_module, file.fd(), parameters.c_str(), 0), "load " + module);
}

// The last reference may be dropped by a work item.
void unload(std::string module) {
    module = test_name(module);
    if (!eventually([&] { return syscall(SYS_delete_module, module.c_str(), O_NONBLOCK) == 0; }))
        check(-1, "unload " + module);
}

// Repeats each action in a thread of its own, until it is destroyed.
class Crowd {
public:
    void add(const std::string& name, const std::function<void(std::mt19937&)>& action) {
        auto& count = counts_.emplace_back(0);
        threads_.emplace_back([=, &count, seed = counts_.size()](const std::stop_token& stop) {
            std::mt19937 random(seed);
            try {
                for (; !stop.stop_requested(); count++) {
                    action(random);
                    std::this_thread::sleep_for(Duration(random() % 30));
                }
            } catch (const std::exception& error) {
                ADD_FAILURE() << name << ": " << error.what();
            }
        });
    }

    // Whether each of them gets that many more turns.
    bool all_go_on(int turns) {
        const std::vector<int> before(counts_.begin(), counts_.end());
        const auto gone_on = [&](int then, int now) { return now >= then + turns; };
        return eventually(
            [&] { return std::equal(before.begin(), before.end(), counts_.begin(), gone_on); },
            4 * patience);
    }

private:
    std::list<std::atomic<int>> counts_;
    std::vector<std::jthread> threads_;
};

// One valid call that changes something. A suspend interrupts a self-test.
void meddle(int card, std::mt19937& random, bool may_test) {
    drm_pmoled_settings settings{};
    drm_pmoled_pattern pattern{};
    drm_pmoled_selftest test{};
    switch (random() % 4) {
    case 0:
        settings.mask = DRM_PMOLED_SET_CONTRAST | DRM_PMOLED_SET_INVERT | DRM_PMOLED_SET_CONVERSION;
        settings.contrast = random() % 256;
        settings.invert = random() % 2;
        settings.conversion = random() % 3;
        call(card, DRM_IOCTL_PMOLED_SET_SETTINGS, settings);
        break;
    case 1:
        set_scroll(card, random() % 2, random() % 2);
        break;
    case 2:
        pattern.pattern = random() % 2 * DRM_PMOLED_PATTERN_BORDER;
        call(card, DRM_IOCTL_PMOLED_SET_PATTERN, pattern);
        break;
    default:
        if (may_test && ioctl(card, DRM_IOCTL_PMOLED_SELFTEST, &test) != 0 && errno != EINTR)
            check(-1, "self-test");
    }
}

void restore_settings(int card) {
    drm_pmoled_settings settings{};
    settings.mask = 2 * DRM_PMOLED_SET_SHIFT_PIXELS - 1;
    settings.contrast = 128;
    settings.power = settings.shift_pixels = 1;
    call(card, DRM_IOCTL_PMOLED_SET_SETTINGS, settings);
    set_scroll(card, false);
}

std::string blank_switch(const Board& board) {
    return find_paths(board.sysfs() + "/graphics/fb*/blank").at(0);
}

TEST(Races, DrawingIoctlsBacklightBlankingAndSuspend) {
    Board drawn(on_i2c), typed(on_spi);
    Kms kms(drawn.card());
    Buffer front(kms), back(kms);
    front.draw(noise(1));
    back.draw(noise(2));
    kms.commit(front);
    Console console(typed);
    console.show_cursor(true);
    allow_time(20min);
    {
        const File cards[] = {File(drawn.card()), File(typed.card())};
        // A master would keep the console from drawing.
        check(drmDropMaster(cards[1].fd()), "drop master");
        Crowd crowd;
        crowd.add("commits", [&](auto& random) { kms.commit(random() % 2 ? front : back); });
        crowd.add("DIRTYFB", [&](auto&) { kms.dirty(front, {{3, 5, 40, 20}}); });
        crowd.add("DPMS", [&](auto& random) { kms.blank(random() % 4 == 0); });
        crowd.add("console", [&](auto& random) { console.print(std::to_string(random())); });
        crowd.add("fbdev blanking", [&](auto& random) {
            write_file(blank_switch(typed), random() % 4 == 0 ? "4" : "0");
        });
        for (Board* board : {&drawn, &typed}) {
            const int card = cards[board == &typed].fd();
            const std::string backlight = board->backlight();
            set(card, DRM_PMOLED_SET_REFRESH, &drm_pmoled_settings::refresh_ms, 300);
            // The simulator, being a program, could not answer an I2C read during a suspend.
            crowd.add("ioctls",
                      [=, &typed](auto& random) { meddle(card, random, board == &typed); });
            crowd.add("backlight", [=](auto& random) {
                write_file(backlight + "/brightness", std::to_string(random() % 256));
                write_file(backlight + "/bl_power", random() % 8 == 0 ? "4" : "0");
            });
        }
        for (int suspends = 0; suspends < 3; suspends++) {
            ASSERT_TRUE(crowd.all_go_on(5));
            suspend_and_resume();
        }
        ASSERT_TRUE(crowd.all_go_on(5));
    }

    restore_settings(kms.fd());
    kms.commit(back);
    EXPECT_TRUE(shows(drawn, noise(2)));
    restore_settings(File(typed.card()).fd());
    write_file(blank_switch(typed), "0");
    console.show_cursor(false);
    console.print("\nstill here");
    EXPECT_TRUE(shows(typed, Console::expected(128, 64)));
}

TEST(Races, UnbindAmidDrawingAndIoctls) {
    for (int round = 0; round < 6; round++) {
        Board board(round % 2 ? on_i2c : on_spi);
        Kms kms(board.card());
        Buffer buffer(kms);
        buffer.draw(noise(1));
        kms.commit(buffer);
        const File brightness(board.backlight() + "/brightness");

        std::atomic<int> refused = 0;
        const auto until_gone = [&](const std::function<void(std::mt19937&)>& action) {
            return [&refused, action, gone = false](std::mt19937& random) mutable {
                try {
                    action(random);
                } catch (const std::system_error& error) {
                    // The backlight core has its own word for it, while it is being removed.
                    if (error.code().value() != ENODEV && error.code().value() != ENXIO)
                        throw;
                    refused += !std::exchange(gone, true);
                }
            };
        };
        Crowd crowd;
        crowd.add("commits", until_gone([&](auto&) { kms.commit(buffer); }));
        crowd.add("ioctls", until_gone([&](auto& random) { meddle(kms.fd(), random, true); }));
        // These two look at fbdev's framebuffer, which unbinding frees.
        crowd.add("hold and cover", until_gone([&](auto&) {
                      hold_picture(kms.fd());
                      call(kms.fd(), DRM_IOCTL_PMOLED_COVER, drm_pmoled_cover{});
                  }));
        crowd.add("backlight", until_gone([&](auto& random) {
                      check(pwrite(brightness.fd(), random() % 2 ? "9" : "7", 1, 0), "write");
                  }));
        ASSERT_TRUE(crowd.all_go_on(1 + round));
        board.unbind();
        board.take_events();
        EXPECT_TRUE(eventually([&] { return refused == 4; }));
        EXPECT_FALSE(board.sim()->rail_on(sim::Rail::Vdd));
        EXPECT_EQ(board.take_events().size(), 0U);
    }
}

TEST(Lifetime, UnbindWhileTheCardAndMappingsAreHeld) {
    Board board(on_i2c);
    Kms kms(board.card());
    Buffer buffer(kms);
    buffer.draw(noise(1));
    kms.commit(buffer);
    const File exported = buffer.export_dma_buf(), fb(board.fb());
    constexpr size_t size = size_t{128} * 64 * 4;
    void* mapping = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, fb.fd(), 0);
    ASSERT_NE(mapping, MAP_FAILED);
    std::memset(mapping, 0xff, size);
    set_scroll(kms.fd(), true, DRM_PMOLED_SCROLL_NO_ENGINE);
    drm_pmoled_pattern pattern{};
    pattern.pattern = DRM_PMOLED_PATTERN_LIT;
    call(kms.fd(), DRM_IOCTL_PMOLED_SET_PATTERN, pattern);

    board.unbind();
    EXPECT_FALSE(board.lit());
    for (unsigned number = DRM_PMOLED_GET_INFO; number <= DRM_PMOLED_LEND; number++) {
        drm_pmoled_info zeros{};
        EXPECT_EQ(ioctl(kms.fd(), DRM_IOWR(DRM_COMMAND_BASE + number, zeros), &zeros), -1);
        EXPECT_EQ(errno, ENODEV) << "ioctl " << number;
    }
    EXPECT_EQ(drmModeDirtyFB(kms.fd(), buffer.id(), nullptr, 0), -ENODEV);
    EXPECT_EQ(write(fb.fd(), "data", 4), -1);
    EXPECT_EQ(errno, ENODEV);

    // The panel gets a new card, which the old mappings must not reach.
    board.bind();
    {
        Kms successor(board.card());
        successor.show(noise(2));
        buffer.draw(noise(3));
        std::memset(mapping, 0x80, size);
        EXPECT_TRUE(board.wait_until_quiet());
        EXPECT_TRUE(shows_now(board, noise(2)));
    }

    // What is held outlives the bus and its module too.
    board.detach();
    unload("pmoled-i2c");
    buffer.draw(noise(4));
    std::memset(mapping, 0, size);
    munmap(mapping, size);
    load("pmoled-i2c");
}

// Each round ends with traffic still to come from a timer, and some with the console on the panel.
void use_briefly(Board& board, int round) {
    ASSERT_TRUE(board.wait_until_lit()) << "round " << round;
    if (round % 20 == 0) {
        Console console(board);
        console.print("round " + std::to_string(round));
        ASSERT_TRUE(shows(board, Console::expected(128, 64)));
    }
    set_scroll(File(board.card()).fd(), true, round % 2);
    board.take_events();
}

TEST(Lifetime, ALendersFileKeepsTheSuppliesOnPastTheUnbind) {
    BoardOptions options = on_i2c;
    // The supplies come on before the RAM is written, as on a board with no driver.
    options.strict = false;
    Board board(options);
    for (const bool bound_before_close : {false, true}) {
        {
            const File lender(board.card()), other(board.card());
            call(lender.fd(), DRM_IOCTL_PMOLED_LEND, drm_pmoled_lend{});
            EXPECT_EQ(error_of(other.fd(), DRM_IOCTL_PMOLED_LEND, drm_pmoled_lend{}), EBUSY);
            board.unbind();
            EXPECT_TRUE(board.sim()->rail_on(sim::Rail::Vbat));
            EXPECT_FALSE(board.sim()->in_reset());
            if (bound_before_close)
                board.bind();
        }
        EXPECT_EQ(board.sim()->rail_on(sim::Rail::Vdd), bound_before_close);
        if (!bound_before_close)
            board.bind();
        EXPECT_TRUE(board.wait_until_lit());
    }
    board.unbind();
    EXPECT_FALSE(board.sim()->rail_on(sim::Rail::Vdd));
}

TEST(Lifetime, UnbindAndBind200Times) {
    Board boards[] = {Board(on_i2c), Board(on_spi)};
    allow_time(30min);
    for (int round = 0; round < rounds; round++) {
        Board& board = boards[round / 10 % 2];
        ASSERT_NO_FATAL_FAILURE(use_briefly(board, round));
        board.unbind();
        ASSERT_FALSE(board.sim()->rail_on(sim::Rail::Vdd)) << "round " << round;
        board.bind();
    }
}

TEST(Lifetime, ReloadTheModules200Times) {
    allow_time(30min);
    unload("pmoled-i2c");
    unload("pmoled-spi");
    for (BoardOptions options : {on_i2c, on_spi}) {
        const std::string bus = options.bus == Bus::I2c ? "pmoled-i2c" : "pmoled-spi";
        options.wait = false;
        Board board(options);
        for (int round = 0; round < rounds / 2; round++) {
            load(bus);
            ASSERT_NO_FATAL_FAILURE(use_briefly(board, round));
            unload(bus);
            unload("pmoled");
            ASSERT_FALSE(board.sim()->rail_on(sim::Rail::Vdd)) << "round " << round;
            load("pmoled");
        }
    }
    load("pmoled-i2c");
    load("pmoled-spi");
}

// regmap allocates for each I2C message, and an ioctl sends its change in the caller's thread.
TEST(Lifetime, UpdateRunsOutOfMemory) {
    write_file("/sys/kernel/debug/failslab/verbose", "0");
    write_file("/sys/kernel/debug/failslab/ignore-gfp-wait", "N");
    Board board(on_i2c);
    const File card(board.card()), nth("/proc/thread-self/fail-nth");
    for (const char allocation : std::string("12345678")) {
        const bool lit = allocation % 2;
        drm_pmoled_pattern pattern{};
        pattern.pattern = lit ? DRM_PMOLED_PATTERN_LIT : DRM_PMOLED_PATTERN_DARK;
        check(write(nth.fd(), &allocation, 1), "arm the fault");
        const int error = error_of(card.fd(), DRM_IOCTL_PMOLED_SET_PATTERN, pattern);
        check(write(nth.fd(), "0", 1), "disarm the fault");
        EXPECT_EQ(error, 0);
        EXPECT_TRUE(shows(board, Picture(128, 64, lit)));
    }
    EXPECT_GT(stats_of(card.fd()).errors, 0U);
}

// Returns once the cursor has been seen both lit and dark.
void start_blinking(Board& board, Console& console) {
    console.show_cursor(true);
    for (const bool lit : {true, false, true})
        ASSERT_TRUE(
            board.wait_for([&](auto& chip) { return (chip.glass().lit_count() > 0) == lit; }));
}

TEST(Lifetime, NothingIsSentAfterShutdownWithTheCursorBlinking) {
    Board board(on_i2c);
    Console console(board);
    ASSERT_NO_FATAL_FAILURE(start_blinking(board, console));
    board.shut_down();
    EXPECT_FALSE(board.sim()->rail_on(sim::Rail::Vdd));
    board.take_events();
    console.print("late words");
    EXPECT_TRUE(board.wait_until_quiet(1s));
    EXPECT_EQ(board.take_events().size(), 0U);
}

// The end of the guest. run.sh judges what the kernel prints from here on.
TEST(PowerOff, WithTheCursorBlinking) {
    KernelLog log(KernelLog::From::Boot);
    Board other(on_spi), board(on_i2c);
    set_scroll(File(other.card()).fd(), true);
    Console console(board);
    ASSERT_NO_FATAL_FAILURE(start_blinking(board, console));
    ASSERT_EQ(log.trouble(), "");
    write_file("/proc/sys/kernel/printk", "5");
    write_file("/dev/kmsg", "<2>powering off\n");
    check(reboot(RB_POWER_OFF), "power off");
}

// The bus takes its real time here, and the guest's clock does not feel the host's load.
TEST(RandomIoctls, HarmNothingAndLeaveTheBusToTheDrawingProgram) {
    allow_time(60min);
    for (const char* panel : {"ssd1309-128x64", "sh1106-128x64"}) {
        Board board({.panel = panel, .rails = Rails::External, .real_time = true});
        Kms kms(board.card());
        Buffer buffers[] = {Buffer(kms), Buffer(kms)};
        buffers[0].draw(noise(0));
        buffers[1].draw(noise(1));
        kms.commit(buffers[0]);

        std::list<Process> callers;
        for (const char* seed : {"1", "2", "3"})
            callers.emplace_back(
                std::vector<std::string>{"random-ioctls", board.card(), seed, "1000"}, video_user);
        int frames = 0;
        int64_t longest = 0;
        while (std::any_of(callers.begin(), callers.end(), std::mem_fn(&Process::running))) {
            const int64_t start = now_ns();
            kms.flip(buffers[++frames % 2]);
            longest = std::max(longest, now_ns() - start);
            board.take_events();
            std::this_thread::sleep_for(200ms);
        }
        for (Process& caller : callers) {
            const Result result = caller.wait();
            EXPECT_EQ(result.status, 0) << result;
            EXPECT_THAT(result.out, HasSubstr("uid 1000:"));
            std::cout << result.out;
        }
        std::cout << panel << ": the slowest of " << frames << " flips took " << longest / 1'000'000
                  << " ms\n";
        EXPECT_LT(longest, 1'000'000'000);

        restore_settings(kms.fd());
        // A notice may have been left for hours.
        const std::vector<uint8_t> rows(4096);
        drm_pmoled_cover no_notice{};
        no_notice.flags = DRM_PMOLED_COVER_NOTICE | DRM_PMOLED_COVER_BEGIN;
        no_notice.size = rows.size();
        no_notice.data = reinterpret_cast<uintptr_t>(rows.data());
        call(kms.fd(), DRM_IOCTL_PMOLED_COVER, no_notice);
        kms.commit(buffers[0]);
        EXPECT_TRUE(shows(board, noise(0)));
    }
}

// Kmemleak reports an object that is five seconds old, and that two scans have found unchanged.
std::string leaks() {
    const std::string kmemleak = "/sys/kernel/debug/kmemleak";
    write_file(kmemleak, "scan");
    std::this_thread::sleep_for(5s);
    write_file(kmemleak, "scan");
    return read_file(kmemleak);
}

// Last in each guest. What the modules still point to counts as lost once they are gone.
TEST(Aftermath, NothingLeakedAndLockdepStayedOn) {
    for (const char* module : {"pmoled-i2c", "pmoled-spi", "pmoled"})
        unload(module);
    EXPECT_EQ(leaks(), "");
    EXPECT_THAT(read_file("/proc/lockdep_stats"), testing::ContainsRegex("debug_locks: +1"));
}

// Each of these has to fail, with the report that run.sh names.
class Canary : public testing::TestWithParam<std::string> {};

TEST_P(Canary, Sings) {
    load("canary", "fault=" + GetParam());
    unload("canary");
    if (GetParam() == "leak") {
        EXPECT_EQ(leaks(), "");
    }
}

// A warning switches lockdep off, so its turn comes before any.
INSTANTIATE_TEST_SUITE_P(Planted, Canary,
                         testing::Values("deadlock", "leak", "freed", "bounds", "sleep", "timer",
                                         "warning"),
                         [](const auto& info) { return info.param; });

} // namespace
} // namespace pmoled::vm
