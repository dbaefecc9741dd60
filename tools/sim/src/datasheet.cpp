// SPDX-License-Identifier: GPL-2.0-only
#include "datasheet.hpp"

namespace pmoled::sim {
namespace {

using enum Controller;
using enum PinLayout;

constexpr size_t controller_count = static_cast<size_t>(SH1108) + 1;

// clang-format off
constexpr std::array<Datasheet, controller_count> datasheets{{
    {.name = "SSD1305", .columns = 132, .rows = 64, .solomon = true, .transposed = false,
     .pin_layout = Com, .reset_low_us = 3, .fosc_khz = 360, .line_clocks = 50, .max_spi_hz = 4'000'000,
     .contrast = 0x80, .clock = 0x70, .vcomh = 0x34, .vcomh_bits = 0x3c, .supply = 0x8e, .level = 0,
     .scroll_frames = {6, 32, 64, 128, 3, 4, 2, 0}},
    {.name = "SSD1306", .columns = 128, .rows = 64, .solomon = true, .transposed = false,
     .pin_layout = Com, .reset_low_us = 3, .fosc_khz = 370, .line_clocks = 50, .max_spi_hz = 10'000'000,
     .contrast = 0x7f, .clock = 0x80, .vcomh = 0x20, .vcomh_bits = 0x70, .supply = 0, .level = 0,
     .scroll_frames = {5, 64, 128, 256, 3, 4, 25, 2}, .identity = 6}, // as most parts report
    {.name = "SSD1309", .columns = 128, .rows = 64, .solomon = true, .transposed = false,
     .pin_layout = Com, .reset_low_us = 3, .fosc_khz = 450, .line_clocks = 65, .max_spi_hz = 10'000'000,
     .contrast = 0x7f, .clock = 0x70, .vcomh = 0x34, .vcomh_bits = 0x3c, .supply = 0, .level = 0,
     .scroll_frames = {5, 64, 128, 256, 2, 3, 4, 1}},
    // The timing and the reset values are assumed to be the SSD1306's.
    {.name = "SSD1312", .columns = 128, .rows = 64, .solomon = true, .transposed = false,
     .pin_layout = Seg, .reset_low_us = 3, .fosc_khz = 370, .line_clocks = 50, .max_spi_hz = 8'000'000,
     .contrast = 0x7f, .clock = 0x80, .vcomh = 0x20, .vcomh_bits = 0x70, .supply = 0x40, .level = 0,
     .scroll_frames = {}},
    {.name = "SSD1315", .columns = 128, .rows = 64, .solomon = true, .transposed = false,
     .pin_layout = Com, .reset_low_us = 3, .fosc_khz = 688, .line_clocks = 99, .max_spi_hz = 10'000'000,
     .contrast = 0x7f, .clock = 0x80, .vcomh = 0x20, .vcomh_bits = 0x30, .supply = 0, .level = 0,
     .scroll_frames = {6, 32, 64, 128, 3, 4, 5, 2}},
    {.name = "SSD1316", .columns = 128, .rows = 39, .solomon = true, .transposed = false,
     .pin_layout = Seg, .reset_low_us = 3, .power_off_ms = 500, .fosc_khz = 425, .line_clocks = 50,
     .max_spi_hz = 10'000'000,
     .contrast = 0x7f, .clock = 0xc1, .vcomh = 0x20, .vcomh_bits = 0x70, .supply = 0, .level = 0,
     .scroll_frames = {6, 32, 64, 128, 3, 4, 5, 2}},
    {.name = "SH1106", .columns = 132, .rows = 64, .solomon = false, .transposed = false,
     .pin_layout = Com, .reset_low_us = 10, .fosc_khz = 360, .line_clocks = 50, .max_spi_hz = 4'000'000,
     .contrast = 0x80, .clock = 0x50, .vcomh = 0x35, .vcomh_bits = 0xff, .supply = 0x8b, .level = 0x32,
     .scroll_frames = {}, .identity = 8},
    // The timing and the reset values of these two are assumed to be the SH1106's.
    {.name = "CH1115", .columns = 128, .rows = 64, .solomon = false, .transposed = false,
     .pin_layout = Fixed, .reset_low_us = 10, .fosc_khz = 360, .line_clocks = 50, .max_spi_hz = 4'000'000,
     .contrast = 0x80, .clock = 0x50, .vcomh = 0x35, .vcomh_bits = 0xff, .supply = 0x8b, .level = 0x32,
     .scroll_frames = {}, .identity = 0x15, .filler = 0xa1},
    {.name = "CH1116", .columns = 132, .rows = 64, .solomon = false, .transposed = false,
     .pin_layout = Com, .reset_low_us = 10, .fosc_khz = 360, .line_clocks = 50, .max_spi_hz = 4'000'000,
     .contrast = 0x80, .clock = 0x50, .vcomh = 0x35, .vcomh_bits = 0xff, .supply = 0x8b, .level = 0x32,
     .scroll_frames = {}, .identity = 0x16, .filler = 0xa1},
    {.name = "SH1107", .columns = 128, .rows = 128, .solomon = false, .transposed = true,
     .pin_layout = Fixed, .reset_low_us = 10, .fosc_khz = 720, .line_clocks = 50, .max_spi_hz = 4'000'000,
     .contrast = 0x80, .clock = 0x50, .vcomh = 0x35, .vcomh_bits = 0xff, .supply = 0x81, .level = 0,
     .scroll_frames = {}, .identity = 7},
    {.name = "SH1108", .columns = 160, .rows = 160, .solomon = false, .transposed = true,
     .pin_layout = Fixed, .reset_low_us = 10, .fosc_khz = 900, .line_clocks = 50, .max_spi_hz = 5'000'000,
     .contrast = 0x80, .clock = 0x50, .vcomh = 0x35, .vcomh_bits = 0xff, .supply = 0x81, .level = 0x30,
     .scroll_frames = {}, .identity = 8},
}};

constexpr int8_t no = -1;

struct Opcodes {
    uint8_t first;
    uint8_t last;
    std::array<int8_t, controller_count> arguments;
};

// No datasheet of the SSD1312, CH1115 or CH1116 is at hand. They have only those commands here that
// drivers use on real screens, each with its whole range, so that anything more is reported.
constexpr Opcodes opcodes[] = {
//                1305 1306 1309 1312 1315 1316 1106 1115 1116 1107 1108
    {0x00, 0x17, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   0}}, // column
    {0x18, 0x18, { 0,   0,   0,  no,  no,  no,   0,  no,   0,  no,   0}},
    {0x19, 0x19, { 0,   0,   0,  no,  no,  no,   0,  no,  no,  no,   0}},
    {0x1a, 0x1f, { 0,   0,   0,  no,  no,  no,   0,  no,  no,  no,  no}},
    {0xb0, 0xb0, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   1}}, // page
    {0xb1, 0xb4, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,  no}},
    {0xb5, 0xb7, { 0,   0,   0,   0,   0,  no,   0,   0,   0,   0,  no}},
    {0xb8, 0xbf, {no,  no,  no,  no,  no,  no,  no,  no,  no,   0,  no}},
    {0x20, 0x20, { 1,   1,   1,   1,   1,   1,  no,  no,  no,   0,   0}}, // address mode
    {0x21, 0x21, { 2,   2,   2,   2,   2,   2,  no,  no,  no,   0,   0}}, // column window, or vertical mode
    {0x22, 0x22, { 2,   2,   2,   2,   2,   2,  no,  no,  no,  no,  no}}, // page window
    {0x23, 0x23, {no,   1,  no,  no,   1,   1,  no,   1,   1,  no,  no}}, // fade
    {0x26, 0x27, { 4,   6,   7,  no,   6,   7,  no,  no,  no,  no,  no}}, // horizontal scroll
    {0x29, 0x2a, { 5,   5,   7,  no,   7,   7,  no,  no,  no,  no,  no}}, // diagonal scroll
    {0x2c, 0x2d, {no,  no,   7,  no,   6,   7,  no,  no,  no,  no,  no}}, // shift one column
    {0x2e, 0x2e, { 0,   0,   0,   0,   0,   0,  no,   0,   0,  no,  no}}, // scroll stop
    {0x2f, 0x2f, { 0,   0,   0,  no,   0,   0,  no,  no,  no,  no,  no}}, // scroll start
    {0x30, 0x33, {no,  no,  no,  no,  no,  no,   0,   0,   0,  no,   0}}, // pump voltage, or discharge level
    {0x34, 0x3f, {no,  no,  no,  no,  no,  no,  no,  no,  no,  no,   0}},
    {0x40, 0x66, { 0,   0,   0,   0,   0,   0,   0,   0,   0,  no,  no}}, // start line
    {0x67, 0x7f, { 0,   0,   0,   0,   0,  no,   0,   0,   0,  no,  no}},
    {0x81, 0x81, { 1,   1,   1,   1,   1,   1,   1,   1,   1,   1,   1}}, // contrast
    {0x82, 0x82, { 1,  no,  no,  no,  no,  no,  no,   1,  no,  no,  no}}, // bank brightness, or IREF resistor
    {0x8d, 0x8d, {no,   1,  no,   1,   1,   1,  no,  no,  no,  no,  no}}, // charge pump
    {0x91, 0x93, { 4,  no,  no,  no,  no,  no,  no,  no,  no,  no,  no}}, // pulse widths, bank colours
    {0xa0, 0xa1, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   0}}, // remap
    {0xa2, 0xa2, {no,  no,  no,  no,  no,  no,  no,   0,  no,  no,  no}}, // SEG pads
    {0xa3, 0xa3, { 2,   2,   2,  no,   2,   2,  no,  no,  no,  no,  no}}, // scroll area
    {0xa4, 0xa7, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   0}}, // all on, inverse
    {0xa8, 0xa8, { 1,   1,   1,   1,   1,   1,   1,   1,   1,   1,  no}}, // multiplex
    {0xa9, 0xa9, {no,  no,  no,  no,  no,  no,  no,  no,  no,  no,   1}}, // resolution
    {0xab, 0xab, { 3,  no,  no,  no,  no,  no,  no,  no,  no,  no,  no}}, // dim settings
    {0xac, 0xac, { 0,  no,  no,  no,  no,  no,  no,  no,  no,  no,  no}}, // on, dimmed
    {0xad, 0xad, { 1,  no,  no,   1,   1,   1,   1,   1,   1,   1,   1}}, // supply or IREF
    {0xae, 0xaf, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   0}}, // off, on
    {0xc0, 0xc0, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   0}}, // scan direction
    {0xc8, 0xc8, { 0,   0,   0,   0,   0,   0,   0,   0,   0,   0,   0}},
    {0xd3, 0xd3, { 1,   1,   1,   1,   1,   1,   1,   1,   1,   1,  no}}, // offset
    {0xd5, 0xd5, { 1,   1,   1,   1,   1,   1,   1,   1,   1,   1,   1}}, // clock
    {0xd6, 0xd6, {no,   1,  no,  no,   1,   1,  no,  no,  no,  no,  no}}, // zoom
    {0xd8, 0xd8, { 1,  no,  no,  no,  no,  no,  no,  no,  no,  no,  no}}, // colour mode
    {0xd9, 0xd9, { 1,   1,   1,   1,   1,   1,   1,   1,   1,   1,   1}}, // phases
    {0xda, 0xda, { 1,   1,   1,   1,   1,   1,   1,  no,   1,  no,  no}}, // COM or SEG pins
    {0xdb, 0xdb, { 1,   1,   1,   1,   1,   1,   1,   1,   1,   1,   1}}, // VCOMH
    {0xdc, 0xdc, {no,  no,   1,  no,  no,  no,  no,  no,  no,   1,   1}}, // GPIO, start line or VSEGM
    {0xe0, 0xe0, { 0,  no,  no,  no,  no,  no,   0,  no,  no,   0,   0}}, // read-modify-write
    {0xee, 0xee, { 0,  no,  no,  no,  no,  no,   0,  no,  no,   0,   0}},
    {0xe3, 0xe3, { 0,   0,   0,   0,   0,   0,   0,  no,  no,   0,   0}}, // NOP
    {0xfd, 0xfd, {no,  no,   1,  no,  no,  no,  no,  no,  no,  no,  no}}, // lock
};
// clang-format on

// The only curve that Solomon publishes is the SSD1306's. It stands in for the others.
double solomon_curve(int setting) {
    return setting <= 8 ? 270 + setting * (100.0 / 8) : 370 + (setting - 8) * (170.0 / 7);
}

} // namespace

const Datasheet& datasheet(Controller controller) {
    return datasheets.at(static_cast<size_t>(controller));
}

Registers reset_registers(Controller controller) {
    const Datasheet& sheet = datasheet(controller);
    Registers registers;
    registers.column_end = sheet.columns - 1;
    registers.page_end = sheet.pages() - 1;
    registers.multiplex = sheet.com_lines() - 1;
    registers.contrast = sheet.contrast;
    registers.clock = sheet.clock;
    registers.vcomh = sheet.vcomh;
    registers.supply = sheet.supply;
    registers.level = sheet.level;
    if (controller == SSD1312)
        registers.charge_pump = 0x02;
    if (controller == SSD1316)
        registers.area_rows = sheet.rows;
    return registers;
}

std::optional<int> argument_count(const Module& module, uint8_t opcode) {
    // Glass with no IREF pin is bonded to a revision of the SSD1306 that has the command.
    if (opcode == 0xad && module.controller == SSD1306 && module.needs_internal_iref)
        return 1;
    for (const Opcodes& row : opcodes) {
        const int count = row.arguments[static_cast<size_t>(module.controller)];
        if (opcode >= row.first && opcode <= row.last && count != no)
            return count;
    }
    return std::nullopt;
}

int scanned_lines(Controller controller, const Registers& registers) {
    return controller == SH1108 ? 64 + 32 * registers.resolution : registers.multiplex + 1;
}

double frame_rate(Controller controller, const Registers& registers) {
    const Datasheet& sheet = datasheet(controller);
    const int setting = registers.clock >> 4;
    const double factor = sheet.solomon ? solomon_curve(setting) / solomon_curve(sheet.clock >> 4)
                                        : 0.75 + 0.05 * setting;
    const int divider = (registers.clock & 15) + 1;
    const int clocks = (registers.precharge & 15) + (registers.precharge >> 4) + sheet.line_clocks;
    return sheet.fosc_khz * 1e3 * factor /
           (divider * clocks * scanned_lines(controller, registers));
}

std::string_view to_string(Controller controller) {
    return datasheet(controller).name;
}

bool has_bus(Controller controller, Bus bus) {
    return bus != Bus::Spi3 ||
           (controller != SSD1305 && controller != CH1115 && controller != CH1116);
}

bool has_pump(Controller controller) {
    return controller != SSD1305 && controller != SSD1309 && !datasheet(controller).transposed;
}

bool has_hw_scroll(Controller controller) {
    return datasheet(controller).scroll_frames[0] != 0;
}

bool has_readable_ram(Controller controller) {
    return !datasheet(controller).solomon;
}

int ram_columns(Controller controller) {
    return datasheet(controller).columns;
}

int ram_pages(Controller controller) {
    return datasheet(controller).pages();
}

} // namespace pmoled::sim
