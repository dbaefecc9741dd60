// SPDX-License-Identifier: GPL-2.0-only
// Seeded faults on every controller and bus. The guest's clock counts instructions and skips idle
// time (see run.sh), so waiting is free, and the host's load does not reach the time limits.
//
// SEED chooses the boards, pictures and faults. LENGTH=long strikes every byte, not a sample.
// Each recovery adds a line to /out/faults.tsv.
#include "support/test.hpp"
#include "watch.hpp"

#include <fstream>
#include <random>

namespace pmoled::vm {
namespace {

using sim::Controller;

// Longer than any wait within a recovery that has put the right picture up.
constexpr Duration settled = 150ms;
constexpr Duration default_refresh = 8s;

std::string environment(const char* name, const char* otherwise) {
    const char* value = std::getenv(name);
    return value ? value : otherwise;
}

struct Wiring {
    Controller controller;
    Bus bus;
};

void PrintTo(const Wiring& wiring, std::ostream* out) {
    constexpr const char* buses[] = {"i2c", "spi4", "spi3"};
    *out << to_string(wiring.controller) << '_' << buses[int(wiring.bus)];
}

// The other chips cover the buses, and the short run has little time.
bool is_left_out(Controller controller, Bus bus) {
    using enum Controller;
    return environment("LENGTH", "short") != "long" && bus != Bus::I2c &&
           (controller == SSD1312 || controller == SSD1316 || controller == CH1115 ||
            controller == CH1116);
}

std::vector<Wiring> wirings(const std::vector<Bus>& buses) {
    std::vector<Wiring> all;
    for (int chip = 0; chip <= int(Controller::SH1108); chip++)
        for (const Bus bus : buses)
            if (sim::has_bus(Controller(chip), bus) && !is_left_out(Controller(chip), bus))
                all.push_back({Controller(chip), bus});
    return all;
}

// Each test has its own stream, so that one of them can be run again alone.
std::mt19937 seeded() {
    const std::string text =
        environment("SEED", "1") + testing::UnitTest::GetInstance()->current_test_info()->name();
    std::seed_seq seed(text.begin(), text.end());
    return std::mt19937(seed);
}

// What the simulator's complaints count for. They mean nothing once the chip's state has been
// changed behind the driver's back at any moment.
enum class Blame { Driver, Fault };

class Campaign : public testing::TestWithParam<Wiring> {
protected:
    uint32_t below(size_t limit) { return random_() % limit; }
    int rounds(int in_long_run) const { return long_ ? in_long_run : 2; }

    bool is_sh() const { return GetParam().controller >= Controller::SH1106; }

    // An SH chip is healed of everything only by a full refresh.
    void start(Duration refresh, bool all_lines = false) { start(refresh, all_lines, is_sh()); }

    void start(Duration refresh, bool all_lines, bool full_refresh) {
        std::vector<std::string> panels;
        for (const sim::Module& module : sim::modules())
            if (module.controller == GetParam().controller)
                panels.push_back(module.name);
        const bool pump = sim::has_pump(GetParam().controller) && below(3) != 0;
        const Rails switched = pump ? Rails::Pump : Rails::External;

        std::vector<Property> properties{{"pmoled,refresh-ms", int(refresh.count())}};
        if (full_refresh)
            properties.emplace_back("pmoled,full-refresh");

        board_.emplace(BoardOptions{
            .panel = panels[below(panels.size())],
            .bus = GetParam().bus,
            .rails = all_lines || below(2) ? switched : Rails::None,
            .reset_line = all_lines || below(2),
            .properties = properties,
            .nine_bit_host = below(2) != 0,
            .bus_hz = GetParam().bus == Bus::I2c && below(2) ? 100'000U : 0U,
            .real_time = true,
            .strict = false,
        });
        kms_.emplace(board_->card());

        // The second differs in scattered patches, and the third by a console's scroll.
        pictures_.assign(2, Picture::random(kms_->width(), kms_->height(), random_()));
        for (int patch = 0; patch < 3; patch++) {
            const int left = int(below(kms_->width() - 12)), top = int(below(kms_->height() - 10));
            for (int i = 0; i < 120; i++)
                pictures_[1].set(left + i % 12, top + i / 12, below(2));
        }
        pictures_.push_back(pictures_[0].rolled(0, -8));
        for (const Picture& picture : pictures_)
            buffers_.emplace_back(std::make_unique<Buffer>(*kms_))->draw(picture);

        show(0);
        watch_.emplace(*board_);
        allow_time(24h);
    }

    void show(size_t index) {
        shown_ = index;
        kms_->set_crtc(*buffers_[index]);
    }

    void power_cycle() {
        kms_->blank(true);
        kms_->blank(false);
    }

    // The first failure ends the test: what follows it would prove nothing.
    void expect_recovery(const std::string& kind, uint64_t detail, int64_t since, Duration limit,
                         Blame blame = Blame::Driver) {
        const Picture& picture = pictures_[shown_];
        const auto time = watch_->recovery(picture, since, settled);
        std::string problem;
        if (!time)
            problem = "no recovery: " + watch_->wrong(picture);
        else if (*time > limit)
            problem = "recovery took " + std::to_string(time->count()) + " ms";
        else if (blame == Blame::Driver)
            problem = board_->violations() + (board_->sim()->noise_was_visible() ? "noise" : "");

        const BoardOptions& board = board_->options();
        if (!problem.empty())
            throw std::runtime_error(kind + " " + std::to_string(detail) + " on " + board.panel +
                                     (board.reset_line ? " with" : " without") + " reset, " +
                                     (board.rails != Rails::None ? "with" : "without") +
                                     " rails: " + problem);
        log_ << kind << '\t' << time->count() << '\t' << board.panel << '\t' << detail << '\n';
        board_->sim()->clear_violations();
        board_->sim()->clear_events();
        board_->take_events();
    }

    void expect_healing(const std::string& kind, uint64_t detail, int64_t since) {
        if (!needs_power_cycle(*board_))
            return expect_recovery(kind, detail, since, after_silent_fault, Blame::Fault);
        since = now_ns();
        power_cycle();
        expect_recovery("SH1106 pump off, mended by blanking", detail, since, after_error,
                        Blame::Fault);
    }

    void fail_after(uint32_t bytes) {
        constexpr int errors[] = {EIO, EREMOTEIO, ETIMEDOUT, ENXIO};
        board_->fail_after(bytes, errors[below(std::size(errors))]);
    }

    // A sample leans to the ends, where the commands are.
    std::vector<uint32_t> sample(uint32_t bytes) {
        return {below(std::min(bytes, 20U)), below(std::min(bytes, 60U)), below(bytes),
                bytes - 1 - below(std::min(bytes, 5U))};
    }

    void strike_bytes(const std::string& kind, const std::function<void()>& prepare,
                      const std::function<void()>& act, bool every) {
        prepare();
        const uint64_t before = watch_->bytes();
        act();
        const auto bytes = uint32_t(watch_->bytes() - before);

        // The traffic is not always that long: it depends on what the last left in the chip.
        const auto strike = [&](uint32_t offset) {
            prepare();
            fail_after(offset);
            act();
            if (board_->fault_pending()) {
                board_->clear_faults();
                return false;
            }
            expect_recovery(kind, offset, watch_->struck(), after_error);
            return true;
        };
        ASSERT_TRUE(strike(0));
        if (every) {
            for (uint32_t offset = 1; strike(offset) || offset < bytes; offset++) {
            }
        } else {
            for (const uint32_t offset : sample(bytes))
                strike(offset);
        }
    }

    void wait_for_any_moment() {
        std::this_thread::sleep_for(Duration(below(default_refresh.count() + 500)));
    }

    const bool long_ = environment("LENGTH", "short") == "long";
    std::mt19937 random_ = seeded();
    std::ofstream log_{"/out/faults.tsv", std::ios::app};
    std::optional<Board> board_;
    std::optional<Kms> kms_;
    std::optional<Watch> watch_;
    std::vector<Picture> pictures_;
    std::vector<std::unique_ptr<Buffer>> buffers_;
    size_t shown_ = 0;
};

TEST_P(Campaign, ErrorInStartUp) {
    start(0ms);
    strike_bytes(
        "error in start-up", [&] { kms_->blank(true); }, [&] { kms_->blank(false); }, long_);
}

TEST_P(Campaign, ErrorInUpdate) {
    start(0ms);
    const auto go_back = [&] {
        show(0);
        ASSERT_EQ(watch_->wrong(pictures_[0]), "") << "in the update after a recovery";
    };
    const auto update = [&] { show(1); };
    strike_bytes("error in an update", go_back, update, long_);
    // Without a start line along y this is a whole frame, which start-up has covered.
    strike_bytes(
        "error in an update", go_back, [&] { show(2); },
        long_ && GetParam().controller < Controller::SH1107);
}

TEST_P(Campaign, ErrorInRefresh) {
    start(1s);
    const uint64_t before = watch_->bytes();
    ASSERT_TRUE(watch_->recovery(pictures_[0], now_ns(), settled));
    const auto bytes = uint32_t(watch_->bytes() - before);
    for (int round = 0; round < rounds(20) / 2; round++) {
        for (const uint32_t offset : sample(bytes)) {
            fail_after(offset);
            expect_recovery("error in a refresh", offset, watch_->struck(), after_error);
        }
    }
}

TEST_P(Campaign, RegulatorOrResetLineFails) {
    start(0ms, true);
    const vbus_signal supply = board_->options().rails == Rails::Pump ? VBUS_VBAT : VBUS_VCC;
    for (int round = 0; round < rounds(20); round++) {
        for (const vbus_signal signal : {VBUS_VDD, supply, VBUS_RESET}) {
            const uint32_t count = 1 + below(3), skip = below(4);
            board_->fail_signals(1U << signal, count, skip);
            int64_t since = 0;
            while (board_->fault_pending()) {
                kms_->blank(true);
                std::this_thread::sleep_for(Duration(below(2) * below(500)));
                since = now_ns();
                kms_->blank(false);
                if (board_->fault_pending() && !board_->wait_until_lit())
                    break;
            }
            expect_recovery(signal == VBUS_RESET ? "reset line fails" : "regulator fails",
                            signal * 100 + count * 10 + skip, since, after_absence);
        }
    }
}

class FourWireCampaign : public Campaign {};

// Data is then taken for commands, or the reverse, and not every kernel reports it.
TEST_P(FourWireCampaign, DataCommandLineFails) {
    start(default_refresh);
    for (int round = 0; round < rounds(60); round++) {
        const int64_t since = now_ns();
        board_->fail_signals(1U << VBUS_DC, 1, below(4));
        while (board_->fault_pending())
            show((shown_ + 1) % pictures_.size());
        // A stray command may have done harm that only the next refresh shows.
        const auto refreshes = stats_of(kms_->fd()).refreshes;
        while (stats_of(kms_->fd()).refreshes == refreshes && now_ns() - since < 20'000'000'000)
            std::this_thread::sleep_for(settled);
        expect_healing("D/C line fails", round, since);
    }
}

TEST_P(Campaign, Unplugging) {
    start(default_refresh);
    for (int round = 0; round < rounds(40); round++) {
        wait_for_any_moment();
        board_->unplug();
        const bool drawn = round % 2 == 0;
        if (drawn)
            show(shown_ ^ 1);
        std::this_thread::sleep_for(Duration(below(1U << below(13))));
        const int64_t since = now_ns();
        board_->plug();
        if (drawn && GetParam().bus == Bus::I2c)
            expect_recovery("unplugged, with errors", round, since, after_absence, Blame::Fault);
        else
            expect_healing("unplugged, unnoticed", round, since);
    }
}

TEST_P(Campaign, Corruption) {
    start(default_refresh);
    const auto strike = [&](const std::string& kind, const std::function<void(uint32_t)>& fault) {
        wait_for_any_moment();
        const uint32_t seed = random_();
        const int64_t since = now_ns();
        fault(seed);
        expect_healing(kind, seed, since);
        show(below(pictures_.size()));
        ASSERT_EQ(watch_->wrong(pictures_[shown_]), "") << "in the update after " << kind;
    };
    for (int round = 0; round < rounds(40); round++) {
        strike("registers corrupted", [&](uint32_t seed) {
            board_->sim()->corrupt_registers(seed, 1 + below(sim::corrupt::all));
        });
        strike("RAM corrupted",
               [&](uint32_t seed) { board_->sim()->corrupt_ram(seed, 1 << below(11)); });
        strike("power lost", [&](uint32_t) { board_->sim()->brown_out(now_ns()); });
    }
}

class ShCampaign : public Campaign {};

TEST_P(ShCampaign, WithoutAFullRefresh) {
    start(default_refresh, false, false);
    board_->sim()->clear_counters();
    const auto strike = [&](const std::string& kind, Duration limit,
                            const std::function<void(uint32_t)>& fault) {
        wait_for_any_moment();
        const uint32_t seed = random_();
        const int64_t since = now_ns();
        fault(seed);
        expect_recovery("SH default: " + kind, seed, since, limit, Blame::Fault);
    };
    for (int round = 0; round < rounds(40); round++) {
        strike("RAM or geometry corrupted", after_silent_fault, [&](uint32_t seed) {
            board_->sim()->corrupt_ram(seed, 1 << below(11));
            board_->sim()->corrupt_registers(seed,
                                             sim::corrupt::geometry | sim::corrupt::addressing);
        });
        if (GetParam().bus == Bus::I2c)
            strike("power lost", after_absence,
                   [&](uint32_t) { board_->sim()->brown_out(now_ns()); });
    }
    EXPECT_EQ(board_->sim()->counters().blinks, 0U);
}

std::vector<Wiring> sh_wirings() {
    auto all = wirings({Bus::I2c, Bus::Spi4});
    std::erase_if(all, [](const Wiring& one) { return one.controller < Controller::SH1106; });
    return all;
}

INSTANTIATE_TEST_SUITE_P(Faults, ShCampaign, testing::ValuesIn(sh_wirings()),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Faults, Campaign,
                         testing::ValuesIn(wirings({Bus::I2c, Bus::Spi4, Bus::Spi3})),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Faults, FourWireCampaign, testing::ValuesIn(wirings({Bus::Spi4})),
                         testing::PrintToStringParamName());

} // namespace
} // namespace pmoled::vm
