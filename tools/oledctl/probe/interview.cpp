// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/probe/interview.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <exception>
#include <map>
#include <memory>

namespace pmoled {
namespace {

/// Runs the driver's own sequences for one choice.
class Trial {
public:
    Trial(Port& port, const Choice& choice) : port_(port), choice_(choice) {
        pmoled_chip_init(chip_.get(), &choice_.panel, &link_);
    }

    void light() {
        const std::vector<uint8_t> card = choice_.card();
        pmoled_chip_target scene{};
        scene.frame = card.data();
        scene.contrast = choice_.panel.contrast;
        port_.reset();
        check(pmoled_chip_setup(chip_.get()));
        check(pmoled_chip_show(chip_.get(), &scene));
        check(pmoled_chip_pump(chip_.get()));
        port_.wait_ms(PMOLED_SUPPLY_MS);
        check(pmoled_chip_display(chip_.get(), true));
    }

    /// Leaves nothing behind that could make the next choice look better than it is: no card in
    /// RAM, no pump, no current reference.
    void undo() {
        check(pmoled_chip_darken(chip_.get()));
        unsigned int seed = 1;
        std::array<uint8_t, PMOLED_MAX_COLUMNS> noise{};
        for (unsigned int page = 0; page < choice_.panel.controller->pages; page++) {
            for (uint8_t& byte : noise)
                byte = rand_r(&seed) >> 8;
            check(pmoled_chip_write_page(chip_.get(), page, noise.data()));
        }
        if (choice_.panel.iref)
            port_.write(PMOLED_COMMAND, std::array<uint8_t, 2>{OP_IREF, 0});
    }

private:
    /// An exception cannot pass through the core's C, so it is kept for check() to throw.
    static int write(void* context, u8 kind, const u8* bytes, size_t length) {
        auto& self = *static_cast<Trial*>(context);
        try {
            self.port_.write(kind, {bytes, length});
            return 0;
        } catch (const Error&) {
            self.failure_ = std::current_exception();
            return -EIO;
        }
    }

    void check(int result) const {
        if (result != 0)
            std::rethrow_exception(failure_);
    }

    Port& port_;
    Choice choice_;
    pmoled_link link_{write, this, Port::longest_message, PMOLED_I2C_BYTE_CLOCKS,
                      PMOLED_I2C_MESSAGE_CLOCKS};
    std::unique_ptr<pmoled_chip> chip_ = std::make_unique<pmoled_chip>();
    std::exception_ptr failure_;
};

/// This is a guess: several chips give the same status, and boards differ from their datasheets.
std::string status_hint(uint8_t status) {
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

/// Says what reads reveal, and returns whether RAM reads back; empty if nothing does.
std::optional<bool> examine(Port& port, Dialogue& dialogue) {
    std::array<uint8_t, 1> status{};
    if (!port.read(PMOLED_COMMAND, status) || status[0] == 0xff) {
        dialogue.say("Nothing can be read from the chip, so only the cards can tell what it is.");
        return {};
    }
    dialogue.say("Its status byte is " + hex_byte(status[0]) + ", which suggests " +
                 status_hint(status[0]) + "; that is a hint, no more.");
    const bool reads = ram_reads_back(port);
    dialogue.say(reads ? "Its RAM reads back, as on SH chips and not on SSD chips."
                       : "Its RAM does not read back, as on SSD chips.");
    return reads;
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
    Trial trial(port, choice);
    trial.light();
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
    clues.reads_ram = examine(port, dialogue);
    if (!clues.sold_as && !ask_size(dialogue, clues))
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
        Trial(port, *choice).undo();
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
        "Start from the card that came nearest, and adjust the overlay's width, height,\n"
        "col_offset and com_offset by the panel's datasheet.");
}

} // namespace pmoled
