// SPDX-License-Identifier: GPL-2.0-only
// Instructions that the kernel runs for a page flip.
#include "bench.hpp"
#include "flipper.hpp"
#include "perf.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <thread>

namespace pmoled::bench {
namespace {

using namespace std::chrono_literals;
using vm::Bus;

// Few enough that the simulator sleeps through a batch.
constexpr int batch_frames = 16;
constexpr int counted_batches = 3;
constexpr unsigned sampling_period = 10007;
constexpr int sampled_batches = 8;

// Below pmoled's 100 Hz, so that both drivers run at one rate and are idle for as long.
void at_50_hz(const std::function<void()>& frame) {
    auto next = std::chrono::steady_clock::now();
    for (int i = 0; i < batch_frames; i++) {
        frame();
        std::this_thread::sleep_until(next += 20ms);
    }
}

double median_a_frame(Flipper& flipper, const std::function<void()>& batch) {
    const KernelInstructions instructions;
    std::vector<uint64_t> counts;
    for (int i = 0; i < counted_batches; i++) {
        counts.push_back(instructions.during(batch));
        flipper.check();
    }
    std::ranges::sort(counts);
    return double(counts[counts.size() / 2]) / batch_frames;
}

struct Work {
    double steady;   // at 50 Hz, less the same loop with no flips
    double flat_out; // with nothing taken off
    double virtual_bus;
};

// Saves the profile, and returns the share of all instructions that is the virtual bus's.
double profile(Flipper& flipper, double instructions, const std::string& path) {
    std::map<const Function*, int> hits;
    double total = 0, bus = 0;
    const auto session = [&](const Window& sampled) {
        for (int i = 0; i < sampled_batches; i++) {
            at_50_hz([&] { sampled([&] { flipper.flip(); }); });
            flipper.check();
        }
    };
    for (const Record& record : sample_kernel(sampling_period, session)) {
        total++;
        hits[record.stack.at(0)]++;
        bus += std::ranges::any_of(record.stack, &Function::in_virtual_bus);
    }
    if (total == 0)
        throw std::runtime_error("the profile has no samples");

    std::multimap<int, const Function*, std::greater<>> ranking;
    for (const auto& [function, count] : hits)
        ranking.emplace(count, function);
    std::ofstream file(path);
    file << "# Instructions a frame by function, from " << total << " samples.\n"
         << "# What runs with interrupts off is put down to where they come on again.\n";
    for (const auto& [count, function] : ranking)
        file << number(instructions * count / total) << '\t' << function->name << '\t'
             << function->module << '\n';
    return bus / total;
}

Work measure(Driver driver, Bus bus, const Frames& frames, const std::string& label) {
    progress("instructions of " + name(driver) + ", " + label);
    vm::Board board(wired(driver, "ssd1306-128x64", bus));
    Flipper flipper(board, frames);
    const double idle = median_a_frame(flipper, [] { at_50_hz([] {}); });
    const double steady =
        median_a_frame(flipper, [&] { at_50_hz([&] { flipper.flip(); }); }) - idle;
    const std::string path = "/out/profile-" + name(driver) + "-" + label + ".txt";
    const double virtual_bus = steady * profile(flipper, steady, path);
    const double flat_out = median_a_frame(flipper, [&] {
        for (int i = 0; i < batch_frames; i++)
            flipper.flip();
    });
    return {steady, flat_out, virtual_bus};
}

// The figures mean nothing if the counter takes in programs, or misses the kernel.
void check_counter() {
    const KernelInstructions instructions;
    const uint64_t drawing = instructions.during([] {
        for (int i = 0; i < 1'000'000; i++)
            asm volatile("");
    });
    const uint64_t calling = instructions.during([] {
        for (int i = 0; i < 1000; i++)
            vm::exists("/");
    });
    if (drawing > 200'000 || calling < 200'000)
        throw std::runtime_error("the counter does not count the kernel's instructions alone");
}

// Every byte differs from one picture to the next.
Frames whole_changes() {
    const Picture noise = Picture::random(128, 64, 1);
    return {noise, noise.inverted()};
}

Frames first_frames(std::string_view film) {
    Frames frames = sample(film).frames();
    frames.resize(batch_frames);
    return frames;
}

void bench_cpu() {
    check_counter();
    const struct {
        std::string name;
        Bus bus;
        Frames frames;
    } cases[] = {
        {"whole", Bus::I2c, whole_changes()},        {"whole", Bus::Spi4, whole_changes()},
        {"noise", Bus::I2c, first_frames("noise")},  {"noise", Bus::Spi4, first_frames("noise")},
        {"graph", Bus::Spi4, first_frames("graph")}, {"log", Bus::Spi4, first_frames("log")},
    };

    std::vector<Row> table{{"Frames", "Bus", "pmoled", "ssd130x", "pmoled / ssd130x",
                            "Of which virtual bus", "Flat out"}};
    const auto thousands = [](double count) { return number(count / 1000, 1); };
    const auto both = [&](double ours, double theirs) {
        return thousands(ours) + " (" + thousands(theirs) + ")";
    };
    for (const auto& [name, bus, frames] : cases) {
        const std::string bus_name = bus == Bus::I2c ? "I2C" : "SPI";
        const Work ours = measure(Driver::Pmoled, bus, frames, name + "-" + bus_name);
        const Work theirs = measure(Driver::Ssd130x, bus, frames, name + "-" + bus_name);
        table.push_back({name, bus_name, thousands(ours.steady), thousands(theirs.steady),
                         number(ours.steady / theirs.steady, 2),
                         both(ours.virtual_bus, theirs.virtual_bus),
                         both(ours.flat_out, theirs.flat_out)});
        const double goal = name == "whole" || name == "noise" ? 0.25 : 0.35;
        target_ratio(ours.steady / theirs.steady, goal, name + " on " + bus_name);
    }
    publish("cpu", "CPU: thousands of kernel instructions a frame (in brackets, ssd130x's)", table);
}

const Part cpu_part("cpu", bench_cpu);

} // namespace
} // namespace pmoled::bench
