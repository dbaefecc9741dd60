// SPDX-License-Identifier: GPL-2.0-only
// The facts that differ between controllers, from Documentation/controllers.md.
#pragma once

#include "sim/module.hpp"
#include "sim/report.hpp"

#include <array>

namespace pmoled::sim {

// The lines whose order DA sets.
enum class PinLayout { Fixed, Com, Seg };

struct Datasheet {
    std::string_view name;
    int columns;
    int rows;
    bool solomon;    // an SSD chip, not an SH one
    bool transposed; // a RAM column is a COM line
    PinLayout pin_layout;
    int reset_low_us;
    int power_off_ms = 100; // from the panel supply going off to VDD going off
    int fosc_khz;           // with D5 at its reset value
    int line_clocks;        // besides the two phases of D9
    uint32_t max_spi_hz;
    // Reset values, and the bits that DB has.
    uint8_t contrast; // 81
    uint8_t clock;    // D5
    uint8_t vcomh;    // DB
    uint8_t vcomh_bits;
    uint8_t supply;                   // AD
    uint8_t level;                    // 30-3F
    std::array<int, 8> scroll_frames; // by interval code; 0 is invalid
    uint8_t identity = 0;             // in the status byte
    // What finishes a half-received command. Where no NOP is known, the upright remap stands in.
    uint8_t filler = 0xe3;

    int pages() const { return (rows + 7) / 8; }
    int com_lines() const { return transposed ? columns : rows; }
    int seg_lines() const { return transposed ? rows : columns; }
    bool like_sh1106() const { return !solomon && !transposed; }
};

const Datasheet& datasheet(Controller controller);
Registers reset_registers(Controller controller);
// Nothing for an opcode that the chip lacks.
std::optional<int> argument_count(const Module& module, uint8_t opcode);
int scanned_lines(Controller controller, const Registers& registers);
double frame_rate(Controller controller, const Registers& registers);

} // namespace pmoled::sim
