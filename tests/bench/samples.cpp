// SPDX-License-Identifier: GPL-2.0-only
// The sample films are part of the program, so that every kind of guest has them.
#include "film.hpp"

#include <stdexcept>

#define EMBED(name)                                                                                \
    asm(".pushsection .rodata\n"                                                                   \
        "film_" #name ": .incbin \"" FILM_DIRECTORY "/" #name ".pbm\"\n"                           \
        "film_" #name "_end: .popsection");                                                        \
    extern "C" [[gnu::visibility("hidden")]] const char film_##name[], film_##name##_end[];
#define FILM(name) #name, std::string_view(film_##name, film_##name##_end)

EMBED(clock)
EMBED(status)
EMBED(menu)
EMBED(sprite)
EMBED(marquee)
EMBED(graph)
EMBED(log)
EMBED(credits)
EMBED(noise)
EMBED(still)

namespace pmoled::bench {

// A budget is at most 3% above a simple plan: per page, the changed runs with cheap gaps bridged,
// or one window round all changes, and the start line where that halves the cost.
const std::vector<Sample>& samples() {
    static const std::vector<Sample> all{{FILM(clock), 385, 435},     {FILM(status), 1100, 1100},
                                         {FILM(menu), 4520, 4520},    {FILM(sprite), 475, 485},
                                         {FILM(marquee), 2360, 2360}, {FILM(graph), 3150, 3150},
                                         {FILM(log), 2450, 2450},     {FILM(credits), 1025, 1030},
                                         {FILM(noise), 9500, 9900},   {FILM(still), 0, 0}};
    return all;
}

const Sample& sample(std::string_view name) {
    for (const Sample& one : samples())
        if (one.name == name)
            return one;
    throw std::invalid_argument("there is no film " + std::string(name));
}

int Sample::budget(const std::string& panel) const {
    const bool sh1106 = sim::find_module(panel).controller == sim::Controller::SH1106;
    return sh1106 ? sh1106_budget : ssd1306_budget;
}

} // namespace pmoled::bench
