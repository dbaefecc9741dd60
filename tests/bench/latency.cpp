// SPDX-License-Identifier: GPL-2.0-only
// How soon a picture is on the glass, and how many get there a second, by each way of drawing.
#include "bench.hpp"
#include "flipper.hpp"
#include "support/console.hpp"
#include "support/fbdev_map.hpp"
#include "support/ioctl.hpp"
#include "vm/process.hpp"

#include <algorithm>
#include <numeric>
#include <thread>
#include <unistd.h>

namespace pmoled::bench {
namespace {

using namespace std::chrono_literals;
using vm::Bus;

enum class Way { Kms, Write, Mmap };

struct Link {
    std::string name;
    Bus bus;
    uint32_t hz;
};

constexpr size_t film_length = 16;

vm::BoardOptions in_real_time(Driver driver, const Link& link) {
    vm::BoardOptions options = wired(driver, "ssd1306-128x64", link.bus);
    options.bus_hz = link.hz;
    options.real_time = true;
    return options;
}

// Draws a film round and round, and notes the kernel's time at which each picture was whole.
class Player {
public:
    Player(vm::Board& board, Way way, const std::string& film)
        : board_(board), way_(way), frames_(sample(film).frames()) {
        frames_.resize(film_length);
        if (way == Way::Kms)
            flipper_.emplace(board, frames_);
        else
            open_fbdev();
        on_glass_ = drawn_;
        board.observe([this](const vm::BusEvent& event, const sim::Simulator& chip) {
            const auto found = std::ranges::find(frames_, chip.glass());
            const size_t frame = found - frames_.begin();
            if (found != frames_.end() && std::exchange(on_glass_, frame) != frame)
                arrivals_.push_back(int64_t(event.ns));
        });
    }
    Player(const Player&) = delete;
    Player& operator=(const Player&) = delete;
    ~Player() { board_.observe({}); }

    void draw_next() {
        drawn_ = (drawn_ + 1) % frames_.size();
        if (way_ == Way::Kms)
            flipper_->flip();
        else if (way_ == Way::Mmap)
            map_->store(bytes_[drawn_]);
        else
            vm::check(pwrite(fb_.fd(), bytes_[drawn_].data(), bytes_[drawn_].size(), 0), "write");
    }

    // The times since the last call. The newest picture must have arrived.
    std::vector<int64_t> take_arrivals() {
        const auto chip = board_.sim();
        require_picture(chip->glass(), frames_[drawn_], drawn_);
        return std::exchange(arrivals_, {});
    }

private:
    void open_fbdev() {
        for (const Picture& frame : frames_)
            bytes_.push_back(vm::fbdev_bytes(board_.fb(), frame));
        // ssd130x gives fbdev its mode only when the card is closed.
        fb_ = vm::File(board_.card());
        fb_ = vm::File(board_.fb());
        if (way_ == Way::Mmap)
            map_.emplace(board_.fb(), bytes_[0].size());
        draw_next();
        board_.wait_for_glass(frames_[drawn_]);
        board_.wait_until_quiet();
    }

    vm::Board& board_;
    Way way_;
    Frames frames_;
    std::optional<Flipper> flipper_;
    std::vector<std::string> bytes_;
    vm::File fb_;
    std::optional<vm::FbdevMap> map_;
    size_t drawn_ = 0;
    size_t on_glass_ = 0;           // guarded by the simulator's lock,
    std::vector<int64_t> arrivals_; // as is this
};

struct Latency {
    double mean, worst; // ms
};

// The pause is no multiple of the kernel's tick or the frame time, so that all phases are met.
Latency latency_of(Player& player, int count, std::chrono::microseconds pause) {
    std::vector<double> all;
    for (int i = 0; i < count; i++) {
        const int64_t start = vm::now_ns();
        player.draw_next();
        std::this_thread::sleep_for(pause);
        all.push_back(double(player.take_arrivals().at(0) - start) / 1e6);
    }
    return {std::accumulate(all.begin(), all.end(), 0.0) / count, std::ranges::max(all)};
}

// The program offers 100 pictures a second, or as many as its flips let it.
double rate_of(Player& player) {
    auto next = std::chrono::steady_clock::now();
    const auto end = next + 600ms;
    while (std::chrono::steady_clock::now() < end) {
        player.draw_next();
        std::this_thread::sleep_until(next += 10ms);
    }
    std::this_thread::sleep_for(400ms);
    const auto arrivals = player.take_arrivals();
    return double(arrivals.size() - 1) * 1e9 / double(arrivals.back() - arrivals.at(0));
}

struct Speed {
    Latency latency;
    double sprite_rate, noise_rate;
};

Speed measure(Driver driver, Way way, const Link& link) {
    vm::Board board(in_real_time(driver, link));
    // Linux 6.12 hangs in freeing a buffer that was mapped, and ssd130x has no way round that.
    if (driver == Driver::Ssd130x && way == Way::Mmap)
        vm::shell("exec 3<" + board.fb() + "; sleep 1000d &");

    Speed speed{};
    {
        Player player(board, way, "sprite");
        speed.latency = latency_of(player, film_length, 250'700us);
        speed.sprite_rate = rate_of(player);
    }
    Player player(board, way, "noise");
    speed.noise_rate = rate_of(player);
    return speed;
}

// A frame may have to wait for one message of the refresh, and then move the chip's pointer.
void bench_refresh(const Link& link) {
    progress("flips under a refresh");
    vm::Board board(in_real_time(Driver::Pmoled, link));
    Player player(board, Way::Kms, "sprite");
    const Latency without = latency_of(player, film_length, 31'700us);

    const vm::File card(board.card());
    vm::set(card.fd(), DRM_PMOLED_SET_REFRESH, &drm_pmoled_settings::refresh_ms, 300);
    const Latency with = latency_of(player, 6 * film_length, 31'700us);
    const auto refreshes = vm::stats_of(card.fd()).refreshes;

    const double longest_message_ms = (9 * (140 + 1) + 2) * 1000.0 / link.hz;
    target(refreshes >= 3, "refreshes ran among the flips");
    target(with.worst <= without.worst + longest_message_ms + 2,
           "a flip waits for at most one message of a refresh");
    publish("refresh", "Milliseconds from a flip to the glass, on " + link.name,
            {{"Refresh", "Mean", "Worst"},
             {"off", number(without.mean, 1), number(without.worst, 1)},
             {"every 300 ms", number(with.mean, 1), number(with.worst, 1)}});
}

void bench_latency() {
    const Link links[] = {{"I2C, 100 kHz", Bus::I2c, 100'000},
                          {"I2C, 400 kHz", Bus::I2c, 400'000},
                          {"SPI, 10 MHz", Bus::Spi4, 10'000'000}};
    const std::pair<std::string, Way> ways[] = {
        {"KMS", Way::Kms}, {"write", Way::Write}, {"mmap", Way::Mmap}};
    const auto both = [](double ours, double theirs) {
        return number(ours, 1) + " (" + number(theirs, 1) + ")";
    };

    std::vector<Row> table{{"Bus", "Way", "Mean ms", "Worst ms", "fps, sprite", "fps, noise"}};
    for (const Link& link : links) {
        for (const auto& [way_name, way] : ways) {
            const std::string label = way_name + " on " + link.name;
            progress("latency of " + label);
            const Speed ours = measure(Driver::Pmoled, way, link);
            const Speed theirs = measure(Driver::Ssd130x, way, link);
            table.push_back({link.name, way_name, both(ours.latency.mean, theirs.latency.mean),
                             both(ours.latency.worst, theirs.latency.worst),
                             both(ours.sprite_rate, theirs.sprite_rate),
                             both(ours.noise_rate, theirs.noise_rate)});

            target(ours.latency.worst <= 15, "on the glass within 15 ms: " + label);
            target(ours.sprite_rate >= 60, "60 small changes a second: " + label);
            // A frame of noise is about 9,400 clocks on I2C.
            const double bus_allows = std::min(link.hz / 9400.0, 60.0);
            target(ours.noise_rate >= 0.95 * bus_allows, "as fast as the bus allows: " + label);
        }
    }
    publish("latency", "From drawing to the glass (in brackets, ssd130x)", table);
    bench_refresh(links[0]);
}

const Part latency_part("latency", bench_latency);

} // namespace
} // namespace pmoled::bench
