// SPDX-License-Identifier: GPL-2.0-only
// The first byte picks the PBM parser, the trace parser, or a panel to take the rest as traffic.
#include "sim/trace.hpp"

#include <cstdlib>
#include <fuzzer/FuzzedDataProvider.h>
#include <stdexcept>

namespace {

using namespace pmoled::sim;

void check(bool condition) {
    if (!condition)
        std::abort();
}

void fuzz_pbm(std::string_view bytes) {
    std::vector<Picture> pictures;
    try {
        pictures = parse_pbm(bytes);
    } catch (const std::runtime_error&) {
        return;
    }
    for (const Picture& picture : pictures)
        check(parse_pbm(to_pbm(picture)) == std::vector{picture});
}

void fuzz_trace(std::string_view text) {
    std::vector<TraceMessage> trace;
    try {
        trace = parse_trace(text);
    } catch (const std::runtime_error&) {
        return;
    }
    Simulator simulator(modules().front());
    check(replay(simulator, trace) == simulator.counters().messages);
}

void fuzz_traffic(const Module& module, FuzzedDataProvider& input) {
    Simulator sim(module, {.vdd = Supply::Switched, .reset_line = true});
    sim.set_rail(Rail::Vdd, true);
    int64_t now = 0;
    // Bounded, as a step can cost a scan of the whole glass.
    for (int step = 0; step < 32 && input.remaining_bytes() != 0; ++step) {
        const auto action = input.ConsumeIntegral<uint8_t>();
        const auto number = input.ConsumeIntegral<uint8_t>();
        const bool flag = (action & 0x80) != 0;
        const Ending ending = (action & 0x40) != 0 ? Ending::Cut : Ending::Whole;
        const auto bytes = [&] { return input.ConsumeBytes<uint8_t>(number); };
        switch (action & 15) {
        case 0:
            sim.spi3_write_packed(bytes(), 0, now, ending);
            break;
        case 1: {
            std::vector<uint8_t> out(number);
            sim.i2c_read(0x3c, out, now);
            break;
        }
        case 2:
            sim.advance(now += int64_t{1} << number % 56);
            break;
        case 3:
            sim.set_reset(flag, now);
            break;
        case 4:
            sim.set_rail(Rail::Vdd, flag, now);
            break;
        case 5:
            sim.corrupt_registers(number);
            break;
        case 6:
            if (sim.rail_on(Rail::Vdd) && !sim.in_reset())
                sim.warm_start(number & warm::all, number);
            break;
        case 7:
            sim.brown_out(now);
            break;
        case 8:
        case 9:
            sim.spi4_write(flag, bytes(), 0, now, ending);
            break;
        default:
            sim.i2c_write(0x3c, bytes(), now, ending);
        }
    }
    const Picture glass = sim.glass();
    check(sim.lit() || glass.lit_count() == 0);
    check(!sim.noise_visible() || sim.noise_was_visible());
    check(!sim.undefined_visible() || sim.undefined_was_visible());
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    if (size == 0)
        return 0;
    const std::string_view whole(reinterpret_cast<const char*>(data), size);
    FuzzedDataProvider rest(data + 1, size - 1);
    // A PBM or a trace for address 3x picks its own parser, so real files serve as seeds.
    if (whole[0] == 'P')
        fuzz_pbm(whole);
    else if (whole[0] == '3')
        fuzz_trace(whole);
    else
        fuzz_traffic(modules()[data[0] % modules().size()], rest);
    return 0;
}
