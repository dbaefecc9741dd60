// SPDX-License-Identifier: GPL-2.0-only
// pmoled-bench [PART...] runs in the guest that bench.sh boots.
#include "bench.hpp"

#include <algorithm>
#include <iostream>
#include <map>

namespace pmoled::bench {

std::string name(Driver driver) {
    return driver == Driver::Pmoled ? "pmoled" : "ssd130x";
}

vm::BoardOptions wired(Driver driver, const std::string& panel, vm::Bus bus) {
    vm::BoardOptions options{.panel = panel, .bus = bus};
    const sim::Module& module = sim::find_module(panel);
    if (bus != vm::Bus::I2c)
        options.bus_hz = module.max_spi_hz;
    if (driver == Driver::Pmoled)
        return quiet(options);

    const bool sh1106 = module.controller == sim::Controller::SH1106;
    options.properties = {{"compatible", sh1106 ? "sinowealth,sh1106" : "solomon,ssd1306"},
                          {"solomon,width", module.width},
                          {"solomon,col-offset", module.seg_offset},
                          {"solomon,page-offset", 0},
                          {"solomon,com-invdir"}};
    // It stays dark until a mode is set, and is judged by its picture alone.
    options.wait = options.strict = false;
    return options;
}

namespace {

std::map<std::string, void (*)()>& all_parts() {
    static std::map<std::string, void (*)()> parts;
    return parts;
}

int run(const std::vector<std::string>& chosen) {
    const auto& parts = all_parts();
    std::string names;
    for (const auto& part : parts)
        names += ' ' + part.first;
    for (const std::string& word : chosen)
        if (!parts.contains(word))
            throw std::invalid_argument("there is no part '" + word + "'; the parts are" + names);

    vm::Board::report_problem = [](const std::string& text) { target(false, text); };
    vm::KernelLog log;
    for (const auto& [word, part] : parts)
        if (chosen.empty() || std::ranges::count(chosen, word) != 0)
            part();
    target(log.trouble().empty(), "no kernel warning:\n" + log.trouble());

    return report_targets() ? 0 : 1;
}

} // namespace

Part::Part(const char* name, void (*measure)()) noexcept {
    all_parts()[name] = measure;
}

} // namespace pmoled::bench

int main(int argc, char** argv) {
    try {
        return pmoled::bench::run({argv + 1, argv + argc});
    } catch (const std::exception& error) {
        std::cerr << "pmoled-bench: " << error.what() << '\n';
        return 2;
    }
}
