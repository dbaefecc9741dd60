// SPDX-License-Identifier: GPL-2.0-only
// What "oledctl run" saves on the bus, and what it costs. The program is i2c-client, sending the
// very messages that luma.oled sent for each film, so that Python's own work is left out.
#include "bench.hpp"
#include "perf.hpp"
#include "support/i2c_trace.hpp"
#include "vm/process.hpp"

#include <algorithm>

namespace pmoled::bench {
namespace {

using namespace std::chrono_literals;

// Each is a mean for a frame, from frame 1 on.
struct ProgramCost {
    double clocks = 0;
    double instructions = 0; // of the program, oledctl and the kernel
    double latency_ns = 0;   // from the program's first write to the last byte on the bus
};

ProgramCost play_luma(const std::string& chip, const Sample& film, bool under_run) {
    vm::BoardOptions options = wired(Driver::Pmoled, chip + "-128x64");
    options.node = options.strict = options.reset_line = under_run;
    vm::Board board(options);
    std::vector<std::string> words{"i2c-client", board.bus_device(), "open", "rdwr"};
    if (under_run)
        words.insert(words.begin(), {"oledctl", "run", "--"});
    vm::Process program(words);

    const Frames frames = film.frames();
    const std::string trace = vm::read_file("/luma/" + chip + "-" + film.name + ".i2c");
    const KernelInstructions instructions(KernelInstructions::Programs::CountedToo);
    ProgramCost total;
    int frames_sent = 0;
    for (size_t i = 0, start = 0; i < frames.size(); i++) {
        const size_t end = trace.find("\n\n", start) + 2;
        const size_t printed = program.out().size();
        const int64_t own_before = own_instructions();
        // Polling would compete for the one CPU. The first frame has the start-up before it.
        const uint64_t all = instructions.during([&] {
            program.send(trace.substr(start, end - start));
            std::this_thread::sleep_for(i == 0 ? 1000ms : 30ms);
        });
        const int64_t own = own_instructions() - own_before;
        start = end;
        require_picture(board.glass(), frames[i], i);
        const auto events = board.take_events();
        if (i == 0) {
            board.sim()->clear_counters();
            continue;
        }
        total.instructions += double(int64_t(all) - own);
        if (!events.empty()) {
            const int64_t began = std::stoll(program.out().substr(printed));
            total.latency_ns += double(int64_t(events.back().ns) - began);
            frames_sent++;
        }
    }
    const double count = double(frames.size() - 1);
    const ProgramCost mean{double(board.sim()->counters().i2c_clocks) / count,
                           total.instructions / count, total.latency_ns / std::max(frames_sent, 1)};
    program.wait();
    return mean;
}

void bench_run() {
    std::vector<Row> table{{"Chip", "Film", "Clocks: luma.oled alone", "Under run", "A KMS client",
                            "Added instructions", "Added latency, ms"}};
    for (const std::string chip : {"ssd1306", "sh1106"}) {
        progress("oledctl run on the " + chip);
        // Alone, luma.oled sends every byte of every frame, so one film stands for all.
        const ProgramCost alone = play_luma(chip, samples().front(), false);
        for (const Sample& film : samples()) {
            const ProgramCost run = play_luma(chip, film, true);
            vm::Board board(wired(Driver::Pmoled, chip + "-128x64"));
            const double kms = play(board, film.frames()).clocks();
            table.push_back(
                {chip, film.name, number(alone.clocks), number(run.clocks), number(kms),
                 number(run.instructions - alone.instructions),
                 run.clocks == 0 ? "-" : number((run.latency_ns - alone.latency_ns) / 1e6, 2)});
            target(run.clocks <= 1.1 * kms,
                   "oledctl run within 10% of a KMS client's clocks: " + chip + ", " + film.name);
        }
    }
    publish("run", "luma.oled's messages under oledctl run: the cost of a frame", table);
}

// The instructions of all processes and the kernel for each write of a control byte and one more,
// with the showing of the frames that they make.
double instructions_a_write(const std::string& call) {
    constexpr uint32_t frames = 8;
    vm::Board board(wired(Driver::Pmoled, "ssd1306-128x64"));
    vm::Process program({"oledctl", "run", "--", "i2c-client", board.bus_device(), "open", call});
    const KernelInstructions instructions(KernelInstructions::Programs::CountedToo);
    double total = 0, writes = 0;
    for (uint32_t frame = 0; frame <= frames; frame++) {
        const auto picture = sim::Picture::random(128, 64, frame);
        const std::string trace =
            vm::byte_by_byte(frame ? vm::pages(picture) : vm::start_up(picture));
        const int64_t own_before = own_instructions();
        const uint64_t all = instructions.during([&] {
            program.send(trace);
            std::this_thread::sleep_for(frame == 0 ? 1000ms : 200ms);
        });
        const int64_t own = own_instructions() - own_before;
        require_picture(board.glass(), picture, frame);
        if (frame != 0) {
            total += double(int64_t(all) - own);
            writes += double(std::ranges::count(trace, '\n'));
        }
    }
    program.wait();
    return total / writes;
}

void bench_write() {
    constexpr double most_instructions = 11600;
    // The address and two bytes, each with its acknowledge, and the start and the stop.
    constexpr double bus_us = (3 * 9 + 2) / 0.4;
    std::vector<Row> table{{"Call", "Instructions", "Microseconds", "On a 400 kHz bus"}};
    for (const char* call : {"write", "rdwr", "smbus"}) {
        progress(std::string("a byte at a time, by ") + call);
        const double now = instructions_a_write(call);
        table.push_back({call, number(now), number(now / 1000, 1), number(bus_us, 1)});
        target(now <= most_instructions,
               "at most " + number(most_instructions) + " instructions a write: " + call);
    }
    publish("write", "A write of two bytes under oledctl run", table);
}

const Part write_part("write", bench_write);
const Part run_part("run", bench_run);

} // namespace
} // namespace pmoled::bench
