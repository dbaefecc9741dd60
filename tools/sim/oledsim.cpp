// SPDX-License-Identifier: GPL-2.0-only
// Replays a trace of I2C writes on a simulated panel.
#include "sim/png.hpp"
#include "sim/trace.hpp"

#include <charconv>
#include <getopt.h>
#include <iostream>
#include <stdexcept>

namespace {

using namespace pmoled::sim;

constexpr std::string_view usage = R"(Usage: oledsim PANEL TRACE [OPTION]...
Replay I2C writes on a simulated panel, and list the datasheet violations.
TRACE has a message a line, in hex: the address, then the bytes, as in "3c 00af".

  --pbm FILE   write the glass as a PBM
  --png FILE   write the glass as a PNG
  --scale N    enlarge the PNG N times, 1 to 64 (default 4)
  --show       print the glass
  --list       list the panels
  --help       print this

Exit status: 0 no violation, 1 violations, 2 wrong usage or a bad file.

Example: oledsim ssd1306-128x64 boot.i2c --png boot.png
)";

struct Outputs {
    std::string pbm;
    std::string png;
    int scale = 4;
    bool show = false;
};

int parse_scale(std::string_view text) {
    int scale = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, scale).ptr != end || scale < 1 || scale > 64)
        throw std::invalid_argument("--scale takes a number from 1 to 64");
    return scale;
}

int simulate(const Module& module, const std::string& path, const Outputs& outputs) {
    const auto trace = read_trace(path);
    // A capture may hold the traffic of other devices too.
    Simulator simulator(module);
    if (replay(simulator, trace) == 0) {
        simulator = Simulator(module, {.i2c_address = 0x3d});
        if (replay(simulator, trace) == 0)
            throw std::runtime_error(path + ": no message to address 3c or 3d");
    }

    const Picture glass = simulator.glass();
    if (!outputs.pbm.empty())
        write_pbm(outputs.pbm, glass);
    if (!outputs.png.empty())
        write_png(outputs.png, glass, outputs.scale);
    if (outputs.show)
        std::cout << to_half_blocks(glass);
    const Counters& counters = simulator.counters();
    std::cout << module.name << ": " << (simulator.lit() ? "lit" : "dark")
              << (simulator.undefined_visible() ? " with undefined RAM on view" : "")
              << "; messages " << counters.messages << ", bytes " << counters.bytes << ", clocks "
              << counters.i2c_clocks << '\n'
              << simulator.violation_text();
    return simulator.violations().empty() ? 0 : 1;
}

int run(int argc, char** argv) {
    constexpr option options[] = {{"pbm", required_argument, nullptr, 'b'},
                                  {"png", required_argument, nullptr, 'p'},
                                  {"scale", required_argument, nullptr, 'x'},
                                  {"show", no_argument, nullptr, 's'},
                                  {"list", no_argument, nullptr, 'l'},
                                  {"help", no_argument, nullptr, 'h'},
                                  {}};
    Outputs outputs;
    for (int key = 0; (key = getopt_long(argc, argv, "h", options, nullptr)) != -1;) {
        switch (key) {
        case 'b':
            outputs.pbm = optarg;
            break;
        case 'p':
            outputs.png = optarg;
            break;
        case 'x':
            outputs.scale = parse_scale(optarg);
            break;
        case 's':
            outputs.show = true;
            break;
        case 'l':
            for (const Module& module : modules())
                std::cout << module.name << '\n';
            return 0;
        case 'h':
            std::cout << usage;
            return 0;
        default:
            throw std::invalid_argument("see oledsim --help");
        }
    }
    if (argc - optind != 2)
        throw std::invalid_argument("give a panel and a trace; see oledsim --help");
    return simulate(find_module(argv[optind]), argv[optind + 1], outputs);
}

} // namespace

int main(int argc, char** argv) {
    try {
        return run(argc, argv);
    } catch (const std::exception& error) {
        std::cerr << "oledsim: " << error.what() << '\n';
        return 2;
    }
}
