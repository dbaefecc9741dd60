// SPDX-License-Identifier: GPL-2.0-only
// Counts the instructions of a job, in its programs and in the kernel, up to the last byte sent.
#include "../bench.hpp"
#include "../perf.hpp"
#include "job.hpp"
#include "sim/png.hpp"
#include "vm/process.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <numeric>
#include <pmoled/draw.hpp>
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

// Only the member for the job's product is set.
struct Seen {
    Picture glass = {};
    int contrast = 0;
    std::string output = {};

    bool operator==(const Seen&) const = default;
};

struct Outcome {
    double instructions;
    Seen seen;
};

class Meter {
public:
    Meter(vm::Board& board, Product product) : board_(board), product_(product) {
        // The median leaves out what the kernel has put off from earlier work, and does only once.
        std::array<double, 9> rates{};
        for (double& rate : rates) {
            const int64_t began = vm::now_ns();
            const double idle = count([&] {
                for (int look = 0; look < 5; look++)
                    std::this_thread::sleep_for(look_period);
            });
            rate = idle / double(vm::now_ns() - began);
        }
        std::ranges::sort(rates);
        idle_a_ns_ = rates[rates.size() / 2];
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

    // Returns when the program has made its product anew, and left it so.
    void step(vm::Process& program, const std::string& input) {
        const Seen before = see(program);
        const auto end = std::chrono::steady_clock::now() + job_limit;
        program.send(input);
        for (Seen last = before, now; (now = look(program)) == before || now != last; last = now)
            if (!program.running() || std::chrono::steady_clock::now() > end)
                throw std::runtime_error("a job did nothing new: " + program.err());
    }

    Seen see(const vm::Process& program) const {
        if (product_ == Product::Contrast)
            return {.contrast = board_.sim()->registers().contrast};
        if (product_ == Product::Snapshot)
            return {.output = program.out()};
        return {.glass = board_.glass()};
    }

private:
    Seen look(const vm::Process& program) const {
        std::this_thread::sleep_for(look_period);
        return see(program);
    }

    vm::Board& board_;
    Product product_;
    KernelInstructions counter_{KernelInstructions::Programs::CountedToo};
    double idle_a_ns_ = 0;
};

void finish(vm::Process& program, const std::string& command) {
    if (const vm::Result result = program.wait(job_limit); result.status != 0)
        throw std::runtime_error(command + ": " + result.err);
}

Outcome whole_run(const Meter& meter, const std::string& command, const std::string& preparation) {
    double instructions = 0;
    std::optional<vm::Process> program;
    // The first run fills the page cache, and has Python compile its modules.
    for (int run = 0; run < 2; run++) {
        // A service's user cannot keep a cache of fonts.
        for (const char* cache : {"/var/cache/fontconfig", "/root/.cache", "/root/.fontconfig"})
            std::filesystem::remove_all(cache);
        // The driver would send nothing for the picture that the first run left.
        vm::shell(preparation);
        instructions = meter.count([&] {
            program.emplace(std::vector<std::string>{"sh", "-c", command});
            finish(*program, command);
        });
    }
    return {instructions, meter.see(*program)};
}

Outcome each_picture(vm::Board& board, Meter& meter, const std::string& command, const Feed& feed) {
    vm::Process program({"sh", "-c", command});
    meter.step(program, feed(0));
    board.wait_until_quiet(60ms, 1s);
    const Seen first = meter.see(program);

    // A light job goes on until a terminal's lines scroll, before it is counted.
    std::vector<double> costs;
    const auto sum = [&] { return std::reduce(costs.begin(), costs.end()); };
    for (int step = 1; costs.size() < most_steps && sum() < most_instructions; step++) {
        const std::string input = feed(step);
        const double cost = meter.count([&] { meter.step(program, input); });
        if (!costs.empty() || step > most_steps || cost > most_instructions / most_steps)
            costs.push_back(cost);
    }
    // One burst of the kernel's own work can be more than all the steps of a light job.
    if (costs.size() == most_steps) {
        std::ranges::sort(costs);
        costs = {costs.begin() + 1, costs.end() - 1};
    }
    return {sum() / double(costs.size()), first};
}

// The command that gives the driver's panel what a job starts from.
std::string preparation_for(Product product) {
    if (product == Product::Contrast)
        return "oledctl contrast 1";
    return product == Product::Snapshot ? "oledctl show 0${PANEL#*-}.pbm" : "oledctl clear";
}

Outcome run_side(const vm::BoardOptions& options, const std::string& command, const Input& input,
                 Product product) {
    vm::Board board(options);
    const std::string setting = "cd /inputs; export INPUT='" + input.argument +
                                "' PANEL=" + input.panel +
                                " BUS=" + std::to_string(board.bus_number()) + "; ";
    const std::string preparation = options.node ? setting + preparation_for(product) : "";
    vm::shell(preparation);
    Meter meter(board, product);
    return input.feed ? each_picture(board, meter, setting + command, input.feed)
                      : whole_run(meter, setting + command, preparation);
}

// luma.oled cannot read a panel, so its user saves the image that they drew.
std::string peer_of(const Job& job) {
    return job.product == Product::Snapshot ? "Pillow" : "luma";
}

const Outcome& run_peer(const Job& job, const Input& input) {
    // Jobs share the peer's figure if it is given the same, whatever their inputs are called.
    static std::map<std::vector<std::string>, Outcome> known;
    std::vector<std::string> key = {job.luma, input.panel, input.argument};
    if (input.feed)
        key.insert(key.end(), {input.feed(0), input.feed(1)});
    if (!known.contains(key))
        known.emplace(
            key,
            run_side({.panel = input.panel, .reset_line = false, .node = false, .strict = false},
                     "exec python3 /bench/jobs/client.py " + peer_of(job) + ' ' + job.luma +
                         (input.feed ? "" : " once"),
                     input, job.product));
    return known.at(key);
}

bool are_alike(const Seen& ours, const Seen& theirs, Product product, const std::string& name) {
    if (product == Product::Contrast)
        return ours.contrast == theirs.contrast;
    if (product == Product::Snapshot) {
        const auto pixels = [&](const Seen& seen) {
            return PictureReader::from_memory(seen.output, name, {1024, 512}, {.fit = Fit::None})
                .read();
        };
        return pixels(ours) == pixels(theirs);
    }
    // Their fonts and dithers differ, so the pictures are saved for a person to compare.
    const std::string stem = "/out/job-" + std::regex_replace(name, std::regex("\\W+"), "-");
    sim::write_png(stem + ".png", ours.glass);
    sim::write_png(stem + "-luma.png", theirs.glass);
    const auto [less, more] = std::minmax({ours.glass.lit_count(), theirs.glass.lit_count()});
    return less > 0 && more <= 5 * less;
}

Figure measure_input(const Job& job, const Input& input) {
    const std::string name = job.what + ", " + job.through + ", " + input.name;
    progress(name);
    const Outcome ours = run_side(quiet({.panel = input.panel}), job.ours, input, job.product);
    const Outcome& theirs = run_peer(job, input);
    target(are_alike(ours.seen, theirs.seen, job.product, name),
           "a result like the peer's: " + name);
    return {input.name, ours.instructions, theirs.instructions, input.same_decoder ? 1 : 0.5,
            input.most_millions};
}

} // namespace

JobResult measure_job(const Job& job) {
    return {job.what, job.through, peer_of(job), measure_input(job, job.small),
            measure_input(job, job.large)};
}

} // namespace pmoled::bench
