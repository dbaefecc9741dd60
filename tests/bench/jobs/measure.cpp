// SPDX-License-Identifier: GPL-2.0-only
// Counts the instructions of a job, in its programs and in the kernel, up to the last byte sent.
#include "../bench.hpp"
#include "../perf.hpp"
#include "job.hpp"
#include "sim/png.hpp"
#include "vm/process.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <regex>
#include <thread>

namespace pmoled::bench {
namespace {

using namespace std::chrono_literals;

// The guest's clock runs ahead while it waits for its disk.
constexpr vm::Duration job_limit = 20min;
constexpr vm::Duration look_period = 20ms;
// A job is repeated that often, or until it has run that many instructions.
constexpr int most_steps = 12;
constexpr double most_instructions = 100e6;

struct Outcome {
    double instructions;
    Picture glass;
};

class Meter {
public:
    explicit Meter(vm::Board& board) : board_(board) {
        constexpr int looks = 25;
        const int64_t began = vm::now_ns();
        const double idle = count([&] {
            for (int i = 0; i < looks; i++)
                look();
        });
        idle_a_ns_ = idle / double(vm::now_ns() - began);
    }

    // Leaves out this program, in which the simulator runs, and what an idle guest runs.
    double count(const std::function<void()>& work) const {
        const int64_t began = vm::now_ns();
        int64_t own = 0;
        const uint64_t all = counter_.during([&] {
            own = -own_instructions();
            work();
            own += own_instructions();
        });
        const double idle_ns = double(vm::now_ns() - began) - double(all);
        return double(all) - double(own) - idle_a_ns_ * idle_ns;
    }

    // Returns when the program has put a new picture on the glass, and left it there.
    void step(vm::Process& program, const std::string& input) {
        const Picture before = board_.glass();
        const auto end = std::chrono::steady_clock::now() + job_limit;
        program.send(input);
        for (Picture last = before, now; (now = look()) == before || now != last; last = now)
            if (!program.running() || std::chrono::steady_clock::now() > end)
                throw std::runtime_error("a job drew nothing new: " + program.err());
    }

private:
    Picture look() {
        std::this_thread::sleep_for(look_period);
        return board_.glass();
    }

    vm::Board& board_;
    KernelInstructions counter_{KernelInstructions::Programs::CountedToo};
    double idle_a_ns_ = 0;
};

void finish(vm::Process& program, const std::string& command) {
    if (const vm::Result result = program.wait(job_limit); result.status != 0)
        throw std::runtime_error(command + ": " + result.err);
}

Outcome whole_run(vm::Board& board, const std::string& command, bool has_driver) {
    const Meter meter(board);
    double instructions = 0;
    // The first run fills the page cache, and has Python compile its modules.
    for (int run = 0; run < 2; run++) {
        // A service's user cannot keep a cache of fonts.
        for (const char* cache : {"/var/cache/fontconfig", "/root/.cache", "/root/.fontconfig"})
            std::filesystem::remove_all(cache);
        // The driver would send nothing for the picture that the first run left.
        if (has_driver)
            vm::shell("oledctl clear");
        instructions = meter.count([&] {
            vm::Process program({"sh", "-c", command});
            finish(program, command);
        });
    }
    return {instructions, board.glass()};
}

Outcome each_picture(vm::Board& board, const std::string& command, const Feed& feed) {
    Meter meter(board);
    vm::Process program({"sh", "-c", command});
    meter.step(program, feed(0));
    board.wait_until_quiet(60ms, 1s);
    const Picture first = board.glass();

    // A light job goes on until a terminal's lines scroll, before it is counted.
    int step = 1, counted = 0;
    double instructions = 0;
    for (bool warm = false; counted < most_steps && instructions < most_instructions; step++) {
        const std::string input = feed(step);
        const double cost = meter.count([&] { meter.step(program, input); });
        warm |= step > most_steps || cost > most_instructions / most_steps;
        instructions += warm ? cost : 0;
        counted += warm;
    }
    return {instructions / counted, first};
}

Outcome run_side(const vm::BoardOptions& options, const std::string& command, const Input& input) {
    vm::Board board(options);
    const std::string setting = "cd /inputs; export INPUT='" + input.argument +
                                "' PANEL=" + input.panel +
                                " BUS=" + std::to_string(board.bus_number()) + "; ";
    if (options.node)
        vm::shell("oledctl clear");
    return input.feed ? each_picture(board, setting + command, input.feed)
                      : whole_run(board, setting + command, options.node);
}

const Outcome& run_luma(const std::string& job, const Input& input) {
    // Jobs share the peer's figure if it is given the same, whatever their inputs are called.
    static std::map<std::vector<std::string>, Outcome> known;
    std::vector<std::string> key = {job, input.panel, input.argument};
    if (input.feed)
        key.insert(key.end(), {input.feed(0), input.feed(1)});
    if (!known.contains(key))
        known.emplace(
            key,
            run_side({.panel = input.panel, .reset_line = false, .node = false, .strict = false},
                     "exec python3 /bench/jobs/client.py luma " + job + (input.feed ? "" : " once"),
                     input));
    return known.at(key);
}

Figure measure_input(const Job& job, const Input& input) {
    const std::string name = job.what + ", " + job.through + ", " + input.name;
    progress(name);
    const Outcome ours = run_side(quiet({.panel = input.panel}), job.ours, input);
    const Outcome& theirs = run_luma(job.luma, input);

    // Their fonts and dithers differ, so the pictures are saved for a person to compare.
    const std::string stem = "/out/job-" + std::regex_replace(name, std::regex("\\W+"), "-");
    sim::write_png(stem + ".png", ours.glass);
    sim::write_png(stem + "-luma.png", theirs.glass);
    const auto [less, more] = std::minmax({ours.glass.lit_count(), theirs.glass.lit_count()});
    target(less > 0 && more <= 5 * less, "a picture like luma.oled's: " + name);
    return {input.name, ours.instructions, theirs.instructions, input.same_decoder ? 1 : 0.5,
            input.most_millions};
}

} // namespace

JobResult measure_job(const Job& job) {
    return {job.what, job.through, "luma", measure_input(job, job.small),
            measure_input(job, job.large)};
}

} // namespace pmoled::bench
