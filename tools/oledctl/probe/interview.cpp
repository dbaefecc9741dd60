// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/probe/interview.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/probe/trial.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace pmoled {
namespace {

/// Only the CH chips have status bits that no other is known to give.
const pmoled_controller* chip_with_status(uint8_t status) {
    const int identity = status & 0x3f;
    return identity == 0x15   ? &pmoled_controllers[PMOLED_CH1115]
           : identity == 0x16 ? &pmoled_controllers[PMOLED_CH1116]
                              : nullptr;
}

/// This is a guess: several chips give the same status, and boards differ from their datasheets.
std::string status_hint(uint8_t status) {
    if (const pmoled_controller* chip = chip_with_status(status))
        return std::string("a ") + chip->name;
    if ((status & 0x3f) == 0x07)
        return "an SH1107 or an SSD1306";
    switch (status & 0x0f) {
    case 0x0:
    case 0x8:
        return "an SH1106 or an SH1108";
    case 0x3:
    case 0x4:
    case 0x6:
        return "an SSD1306";
    case 0xf:
        return "an SH1107";
    default:
        return "no chip in particular";
    }
}

bool ram_reads_back(Port& port) {
    // The first 0 is the page's number to an SH1108, and sets the column on the others.
    constexpr std::array<uint8_t, 4> home{OP_PAGE, 0, OP_COLUMN_LOW, OP_COLUMN_HIGH};
    constexpr std::array<uint8_t, 1> mark{0xa7};
    std::array<uint8_t, 2> dummy_and_byte{};
    port.write(PMOLED_COMMAND, home);
    port.write(PMOLED_DATA, mark);
    port.write(PMOLED_COMMAND, home);
    return port.read(PMOLED_DATA, dummy_and_byte) && dummy_and_byte[1] == mark[0];
}

/// Says what reads reveal, and adds it to the clues.
void examine(Port& port, Dialogue& dialogue, Clues& clues) {
    std::array<uint8_t, 1> status{};
    if (!port.read(PMOLED_COMMAND, status) || status[0] == 0xff) {
        dialogue.say("Nothing can be read from the chip, so only the cards can tell what it is.");
        return;
    }
    dialogue.say("Its status byte is " + hex_byte(status[0]) + ", which suggests " +
                 status_hint(status[0]) + "; that is a hint, no more.");
    const bool reads = ram_reads_back(port);
    dialogue.say(reads ? "Its RAM reads back, as on SH chips and not on SSD chips."
                       : "Its RAM does not read back, as on SSD chips.");
    clues.reads_ram = reads;
    clues.chip = chip_with_status(status[0]);
}

/// False if the person quits.
bool ask_size(Dialogue& dialogue, Clues& clues) {
    std::map<std::pair<uint32_t, uint32_t>, const pmoled_panel*, std::greater<>> sizes;
    for (const pmoled_panel* row = pmoled_panels; row->name; row++)
        sizes.emplace(std::pair(row->width, row->height), row);
    std::vector<Answer> answers;
    std::vector<const pmoled_panel*> rows;
    for (const auto& [size, row] : sizes) {
        answers.push_back({std::to_string(size.first) + "x" + std::to_string(size.second)});
        rows.push_back(row);
    }
    answers.push_back({"unknown"});
    rows.push_back(nullptr);
    const auto answer = dialogue.ask("\nHow many pixels was the panel sold as having?", answers);
    clues.sold_as = answer ? rows[*answer] : nullptr;
    return answer.has_value();
}

/// The first five are the values of Symptom.
const std::vector<Answer> sights{
    {"dark", "nothing is lit"},
    {"noise", "random dots: a stripe at an edge, or all over"},
    {"rows", "alternate rows: shapes are striped or ragged, or show twice"},
    {"shifted", "only the frame's left side, or only its right, is off the screen"},
    {"cut", "more of the frame is missing, or it does not reach the edges"},
    {"mirrored", "all is well, but the triangle is in another corner"},
    {"good", "just as described"},
};
constexpr size_t mirrored = 5;
constexpr size_t good = 6;

std::optional<size_t> look_at(Port& port, Dialogue& dialogue, const Choice& choice, int number) {
    std::string title = "\nCard " + std::to_string(number) + ":";
    for (const auto& parameter : choice.parameters())
        title += " " + parameter;
    Trial trial(port, choice.panel);
    port.reset();
    trial.light(choice.card());
    const auto sight = dialogue.ask(
        title + "\nThere should be a thin frame on all four edges, a solid triangle at the top\n"
                "left and a solid diamond in the middle. What is the first of these that fits?",
        sights);
    // The card stays for the question about its corner.
    if (sight != mirrored)
        trial.undo();
    return sight;
}

} // namespace

std::optional<Choice> find_panel(Port& port, Dialogue& dialogue, Clues clues) {
    examine(port, dialogue, clues);
    const bool size_given = std::ranges::any_of(clues.given, [](const Parameter& given) {
        return given.name == "width" || given.name == "height";
    });
    if (!clues.sold_as && !size_given && !ask_size(dialogue, clues))
        return {};

    Search search(clues);
    bool ever_lit = false;
    for (int number = 1; auto choice = search.next(); number++) {
        const auto sight = look_at(port, dialogue, *choice, number);
        if (!sight)
            return {};
        if (sight == good)
            return choice;
        ever_lit |= sight != static_cast<size_t>(Symptom::Dark);
        if (sight != mirrored) {
            search.saw(*choice, static_cast<Symptom>(*sight));
            continue;
        }
        const auto corner = dialogue.ask("Which corner is the triangle in?",
                                         {{"top-right"}, {"bottom-left"}, {"bottom-right"}});
        Trial(port, choice->panel).undo();
        if (!corner)
            return {};
        choice->mirror_x ^= *corner != 1;
        choice->mirror_y ^= *corner != 0;
        search.try_first(*choice);
    }
    if (!ever_lit)
        throw TestFailedError(
            "no choice lit the panel",
            "Check its supply. If it has a RES pin, wire it to a GPIO and give --reset.\n"
            "On SPI, check the clock, data, chip select and D/C wires too.");
    throw TestFailedError(
        "no choice gave a good card",
        "Start again from the card that came nearest: give its panel with --panel, and\n"
        "width=, height=, col_offset= and com_offset= by the panel's datasheet.");
}

} // namespace pmoled
