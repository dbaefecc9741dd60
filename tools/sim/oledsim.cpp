// SPDX-License-Identifier: GPL-2.0-only
// Replays a trace of I2C writes, or the driver's debug log, on a simulated panel.
#include "oledctl/system/replace_file.hpp"
#include "sim/kernel_log.hpp"
#include "sim/png.hpp"
#include "sim/trace.hpp"

#include <charconv>
#include <cstdio>
#include <getopt.h>
#include <stdexcept>

namespace {

using namespace pmoled::sim;

constexpr const char* usage = R"(Usage: oledsim PANEL TRACE [OPTION]...
       oledsim --kernel-log PANEL [LOG] [OPTION]...
Replay what was sent to a panel on a simulated one, and list the datasheet violations.
TRACE has an I2C write a line, in hex: the address, then the bytes, as in "3c 00af".
LOG is the output of dmesg or journalctl with drm.debug=0x2; by default, standard input.

  --kernel-log     read the driver's debug log instead of a trace
  --device NAME    which panel of the log, such as 1-003c or spi0.0
  --external-vcc   the board supplies the panel's voltage, not the chip's own pump
  --pbm FILE       write the picture as a PBM
  --png FILE       write the picture as a PNG
  --scale N        enlarge the PNG N times, 1 to 64 (default 4)
  --show           print the picture
  --list           list the panels
  --help           print this

Exit status: 0 no violation, 1 violations, 2 wrong usage or a bad file.

Example: sudo dmesg | oledsim --kernel-log ssd1306-128x64 --png panel.png
)";

struct Options {
    bool kernel_log = false;
    std::string device;
    Board board;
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

Simulator replay_trace(const Module& module, Board board, const std::string& path) {
    const auto trace = read_trace(path);
    // A capture may hold the traffic of other devices too.
    for (const uint8_t address : {0x3c, 0x3d}) {
        board.i2c_address = address;
        Simulator simulator(module, board);
        if (replay(simulator, trace) != 0)
            return simulator;
    }
    throw std::runtime_error(path + ": no message to address 3c or 3d");
}

int report(const Simulator& simulator, const Options& options) {
    const Picture glass = simulator.glass();
    if (!options.pbm.empty())
        pmoled::write_output_file(options.pbm, to_pbm(glass));
    if (!options.png.empty())
        write_png(options.png, glass, options.scale);

    const Counters& counters = simulator.counters();
    std::string text = options.show ? to_half_blocks(glass) : "";
    text += simulator.module().name + (simulator.lit() ? ": lit" : ": dark");
    if (simulator.undefined_visible())
        text += " with undefined RAM on view";
    // A log does not show where messages begin and end.
    if (options.kernel_log)
        text += "; command bytes " + std::to_string(counters.command_bytes) + ", data bytes " +
                std::to_string(counters.data_bytes);
    else
        text += "; messages " + std::to_string(counters.messages) + ", bytes " +
                std::to_string(counters.bytes) + ", clocks " + std::to_string(counters.i2c_clocks);
    std::printf("%s\n%s", text.c_str(), simulator.violation_text().c_str());
    return simulator.violations().empty() ? 0 : 1;
}

int run(int argc, char** argv) {
    constexpr option flags[] = {
        {"kernel-log", no_argument, nullptr, 'k'},   {"device", required_argument, nullptr, 'd'},
        {"external-vcc", no_argument, nullptr, 'v'}, {"pbm", required_argument, nullptr, 'b'},
        {"png", required_argument, nullptr, 'p'},    {"scale", required_argument, nullptr, 'x'},
        {"show", no_argument, nullptr, 's'},         {"list", no_argument, nullptr, 'l'},
        {"help", no_argument, nullptr, 'h'},         {}};
    Options options;
    for (int key = 0; (key = getopt_long(argc, argv, "h", flags, nullptr)) != -1;) {
        switch (key) {
        case 'k':
            options.kernel_log = true;
            break;
        case 'd':
            options.device = optarg;
            break;
        case 'v':
            options.board.vcc = Supply::AlwaysOn;
            break;
        case 'b':
            options.pbm = optarg;
            break;
        case 'p':
            options.png = optarg;
            break;
        case 'x':
            options.scale = parse_scale(optarg);
            break;
        case 's':
            options.show = true;
            break;
        case 'l':
            for (const Module& module : modules())
                std::puts(module.name.c_str());
            return 0;
        case 'h':
            std::fputs(usage, stdout);
            return 0;
        default:
            throw std::invalid_argument("see oledsim --help");
        }
    }
    const int operands = argc - optind;
    if (operands != 2 && !(options.kernel_log && operands == 1))
        throw std::invalid_argument("give a panel and a trace or log; see oledsim --help");
    if (!options.kernel_log && !options.device.empty())
        throw std::invalid_argument("--device goes with --kernel-log");

    const Module& module = find_module(argv[optind]);
    const std::string path = operands == 2 ? argv[optind + 1] : "-";
    if (options.kernel_log)
        return report(replay(module, options.board, read_kernel_log(path, options.device)),
                      options);
    return report(replay_trace(module, options.board, path), options);
}

} // namespace

int main(int argc, char** argv) {
    try {
        return run(argc, argv);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "oledsim: %s\n", error.what());
        return 2;
    }
}
