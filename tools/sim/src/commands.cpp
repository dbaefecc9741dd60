// SPDX-License-Identifier: GPL-2.0-only
// The command parser, and the commands that set registers.
#include "chip.hpp"
#include "sim/simulator.hpp"

#include <algorithm>

namespace pmoled::sim {

using enum Controller;
using enum ViolationKind;

namespace {

bool only_bits(uint8_t value, uint8_t bits) {
    return (value & ~bits) == 0;
}

} // namespace

bool Chip::pump_enabled() const {
    return sheet_->solomon ? (regs_.charge_pump & pump_bit()) != 0 : (regs_.supply & 1) != 0;
}

bool Chip::is_pump_setting(uint8_t argument) const {
    if (is(SSD1312))
        return argument == 0x02 || argument == 0x12 || argument == 0x14;
    if (is(SSD1316))
        return (argument & 0x3a) == 0x10;
    // Glass with no IREF pin is bonded to a revision of the SSD1306 with the SSD1315's voltages.
    const bool more_voltages = is(SSD1315) || module_.needs_internal_iref;
    return argument == 0x10 || argument == 0x14 ||
           (more_voltages && (argument == 0x94 || argument == 0x95));
}

void Chip::command(uint8_t byte) {
    const uint8_t nop = sheet_->filler;
    if (!mid_command()) {
        if (regs_.locked && byte != 0xfd)
            return;
        const auto arguments = argument_count(module_, byte);
        if (!arguments) {
            // After noise in the parser, this may be an argument that lost its opcode.
            report(ForeignOpcode,
                   "the " + std::string(sheet_->name) + " has no command " + hex(byte),
                   corrupt::parser);
            return;
        }
        length_ = 1 + static_cast<size_t>(*arguments);
        origin_ = Origin::ThisMessage;
    } else if (origin_ == Origin::Abandoned && byte != nop) {
        report(Unspecified, "the half-received " + command_text() + " swallowed " + hex(byte));
    }
    command_[received_++] = byte;
    if (received_ < length_)
        return;

    // NOPs are the one way to finish a command whose start was lost, whatever they make of it.
    suppress_reports_ = origin_ == Origin::Noise || (origin_ != Origin::ThisMessage && byte == nop);
    if (suppress_reports_ && command_[0] == 0xad)
        mark_corrupted(corrupt::power);
    execute();
    suppress_reports_ = false;
    received_ = 0;
}

void Chip::end_message(bool cut) {
    if (origin_ == Origin::ThisMessage || origin_ == Origin::EarlierMessage)
        origin_ = cut ? Origin::Abandoned : Origin::EarlierMessage;
}

bool Chip::require(bool condition, std::string_view rule) {
    if (!condition)
        report(BadArgument, command_text() + ": " + std::string(rule), corrupt::parser);
    return condition;
}

void Chip::forbid_while_scrolling(bool changes) {
    if (changes && scroll_.active)
        report(ChangeWhileScrolling, command_text() + " between 2F and 2E",
               corrupt::scroll | corrupt::geometry | corrupt::effects);
}

// A real SH1106 blinks at "D9 81 DB A4 AF", and which byte does it is unknown. So all of them
// count, with the other drive settings and on all SH chips, except the contrast, which is in common
// use.
bool Chip::blinks_lit_panel(uint8_t opcode) const {
    constexpr std::array<uint8_t, 6> opcodes{0xa4, 0xad, 0xaf, 0xd5, 0xd9, 0xdb};
    return !sheet_->solomon &&
           (std::find(opcodes.begin(), opcodes.end(), opcode) != opcodes.end() ||
            (opcode & 0xf0) == 0x30 || (opcode == 0xdc && is(SH1108)));
}

void Chip::execute() {
    const uint8_t opcode = command_[0];
    const uint8_t argument = command_[1];
    if (regs_.display_on && blinks_lit_panel(opcode))
        ++log.counters.blinks;

    if (opcode < 0x20)
        return set_column_nibble(opcode < 0x10 ? LowNibble : HighNibble, opcode & 15);
    if ((opcode & 0xf0) == 0xb0) {
        if (!is(SH1108))
            return set_page(opcode & 15);
        require(argument < sheet_->pages(), "no such page");
        return set_page(argument & 31);
    }
    if ((opcode & 0xf0) == 0x30) {
        regs_.level = opcode;
        return;
    }
    if ((opcode & 0xc0) == 0x40) {
        forbid_while_scrolling(regs_.start_line != (opcode & 63));
        regs_.start_line = opcode & 63;
        return;
    }

    switch (opcode) {
    case 0x20:
        if (!sheet_->solomon)
            set_mode(AddressMode::Page);
        else if (require(is(SSD1312) ? argument == 0 || argument == 2 : (argument & 3) != 3,
                         "no such address mode"))
            set_mode(static_cast<AddressMode>(argument & 3));
        break;
    case 0x21:
    case 0x22:
        if (sheet_->solomon)
            set_window(opcode == 0x21);
        else
            set_mode(AddressMode::Vertical);
        break;
    case 0x26:
    case 0x27:
    case 0x29:
    case 0x2a:
        set_up_scroll();
        break;
    case 0x2c:
    case 0x2d:
        shift_once();
        break;
    case 0x2e:
        stop_scroll();
        break;
    case 0x2f:
        start_scroll();
        break;
    case 0x91:
        require(std::all_of(command_.begin() + 1, command_.begin() + 5,
                            [](uint8_t width) { return width >= 0x1f && width <= 0x3f; }),
                "pulse widths are 1F to 3F");
        break;
    case 0xa0:
    case 0xa1:
        set_remap(opcode == 0xa1);
        break;
    case 0xa3:
        set_scroll_area();
        break;
    case 0xa4:
    case 0xa5:
        regs_.all_on = opcode == 0xa5;
        break;
    case 0xa6:
    case 0xa7:
        regs_.inverse = opcode == 0xa7;
        break;
    case 0xac:
    case 0xae:
    case 0xaf:
        regs_.display_on = opcode != 0xae;
        regs_.dimmed = opcode == 0xac;
        break;
    case 0xc0:
    case 0xc8:
        forbid_while_scrolling(regs_.com_reverse != (opcode == 0xc8));
        regs_.com_reverse = opcode == 0xc8;
        break;
    case 0xe0:
        regs_.read_modify_write = true;
        column_before_modify_ = column_;
        break;
    case 0xee:
        if (regs_.read_modify_write) {
            regs_.read_modify_write = false;
            column_ = column_before_modify_;
            mark_pointer_set(Column);
        }
        break;
    default:
        execute_setting(opcode, argument);
    }
}

// An argument out of range is cut to the width of its field, as a chip would.
void Chip::execute_setting(uint8_t opcode, uint8_t argument) {
    const auto set_line = [&](uint8_t& target) {
        const int lines = sheet_->com_lines();
        require(argument < lines, "past the last COM line");
        forbid_while_scrolling(target != argument % lines);
        target = argument % lines;
    };

    switch (opcode) {
    case 0x23:
        if (sheet_->solomon)
            require(only_bits(argument, 0x3f) && ((argument >> 4) != 1 || is(SSD1316)),
                    "no such fade mode");
        regs_.fade = sheet_->solomon ? argument & 0x3f : argument;
        break;
    case 0x81:
        require(argument != 0 || !(is(SSD1315) || is(SSD1316)), "the lowest contrast is 01");
        regs_.contrast = argument;
        break;
    case 0x8d:
        require(is_pump_setting(argument), "no such pump setting");
        regs_.charge_pump = argument;
        break;
    case 0xa8:
        if (require(!sheet_->solomon || (argument & 63) >= (is(SSD1316) ? 8 : 15), "too few lines"))
            set_line(regs_.multiplex);
        break;
    case 0xa9:
        require(argument <= 3, "no such resolution");
        regs_.resolution = argument & 3;
        break;
    case 0xad:
        set_supply(argument);
        break;
    case 0xd3:
        set_line(regs_.offset);
        break;
    case 0xd5:
        regs_.clock = argument;
        break;
    case 0xd6:
        require(argument == 0 || (argument == 1 && (regs_.com_pins & 0x10) != 0),
                "zoom is 00, or 01 with alternate COM pins");
        regs_.zoom = argument & 1;
        break;
    case 0xd8:
        require(argument == 0 || argument == 5 || argument == 0x30 || argument == 0x35,
                "no such colour or power mode");
        regs_.colour_mode = argument & 0x35;
        break;
    case 0xd9:
        require((argument >> 4) != 0 && ((argument & 15) != 0 || sheet_->transposed),
                "a phase of no length");
        regs_.precharge = argument;
        break;
    case 0xda: {
        const uint8_t field = sheet_->solomon ? 0x30 : 0x10;
        require((argument & ~field) == 2 || (is(SSD1312) && argument == 0x10),
                "no such pin layout");
        regs_.com_pins = (argument & field) | 2;
        break;
    }
    case 0xdb:
        require(only_bits(argument, sheet_->vcomh_bits), "bits outside the VCOMH field");
        regs_.vcomh = argument & sheet_->vcomh_bits;
        break;
    case 0xdc:
        if (is(SH1107))
            set_line(regs_.start_line);
        else if (is(SH1108))
            regs_.vsegm = argument;
        else
            require(argument <= 3, "no such GPIO setting");
        break;
    case 0xfd:
        if (require(argument == 0x12 || argument == 0x16, "12 unlocks and 16 locks"))
            regs_.locked = argument == 0x16;
        break;
    default: // NOP, and settings that one bit cannot show, such as the SSD1305's colour banks
        break;
    }
}

void Chip::set_supply(uint8_t argument) {
    const uint8_t field = is(SSD1305)          ? 0
                          : is(SSD1312)        ? 0x10
                          : is(SSD1316)        ? 0x12
                          : sheet_->solomon    ? 0x30
                          : sheet_->transposed ? 0x0f
                                               : 0x01;
    const uint8_t fixed = sheet_->supply & ~field;
    require((argument & ~field) == fixed, "no such supply setting");
    const uint8_t value = fixed | (argument & field);
    if (!sheet_->solomon && regs_.display_on && value != regs_.supply)
        report(ConverterWhileOn, command_text() + " while the display is on", corrupt::power);
    regs_.supply = value;
    if (!suppress_reports_)
        corrupted_groups_ &= ~corrupt::power;
}

} // namespace pmoled::sim
