// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled::sim {

// Solomon's chips come first. The CH chips count as SH chips, like the SH1106 that they replace.
enum class Controller {
    SSD1305,
    SSD1306,
    SSD1309,
    SSD1312,
    SSD1315,
    SSD1316,
    SH1106,
    CH1115,
    CH1116,
    SH1107,
    SH1108,
};
enum class Bus { I2c, Spi4, Spi3 };
// The wiring that DA 02, 12, 22 and 32 suit. On the SSD1312 and SSD1316 it is that of the SEG
// lines.
enum class ComLayout { Sequential, Alternate, SequentialSwapped, AlternateSwapped };

// A controller with glass bonded to it. For odd glass, copy one and change its fields.
//
// The SEG lines run along x and the COM lines along y, except on the SH1107 and SH1108, where it is
// the other way round.
struct Module {
    std::string name;
    std::string compatible = {};
    Controller controller = Controller::SSD1306;
    int width = 128;
    int height = 64;
    // The first RAM column under the upright glass. SH1107/8: the first pixel of the page axis.
    int seg_offset = 0;
    // The first COM line that the glass is wired to. On the SH1108 that is also its RAM column.
    int com_offset = 0;
    ComLayout com_layout = ComLayout::Alternate; // a chip without DA has no choice
    // Glass that shows a mirror image under A1 C8, or A0 C0 on the SH1107 and SH1108. Its
    // seg_offset holds under the remap that puts that right.
    bool mirror_x = false;
    bool mirror_y = false;
    bool needs_internal_iref = false; // no IREF resistor: dark until AD selects the internal one
    bool page_mode_only = false;      // a clone that ignores the other address modes
    uint32_t max_spi_hz = 0;
    double width_mm = 0; // the active area; 0 where no sheet gives it
    double height_mm = 0;
    std::vector<Bus> sheet_buses = {}; // empty where there is no sheet
};

const std::vector<Module>& modules();
// By name or by compatible. Throws std::invalid_argument, listing the names.
const Module& find_module(std::string_view name);

std::string_view to_string(Controller controller);
bool has_bus(Controller controller, Bus bus);
bool has_pump(Controller controller);
bool has_hw_scroll(Controller controller);
bool has_readable_ram(Controller controller);
int ram_columns(Controller controller);
int ram_pages(Controller controller);

enum class Rail { Vdd, Vbat, Vcc };
// A switched rail starts off, and follows Simulator::set_rail().
enum class Supply { Absent, AlwaysOn, Switched };
enum class Reads { Answered, Nak, AllOnes };

// What is around the module. The default is the common four-pin I2C board.
struct Board {
    Supply vdd = Supply::AlwaysOn;
    Supply vbat = Supply::AlwaysOn; // feeds the pump, where it is used; if absent, VDD does
    // External panel rail. If absent, the glass needs the chip's pump; a chip with no pump has a
    // booster on the board, which is always on.
    Supply vcc = Supply::Absent;
    bool reset_line = false; // starts released
    uint8_t i2c_address = 0x3c;
    Reads reads = Reads::Answered;
    std::optional<uint8_t> status_id = {}; // replaces bits 5:0 of the status byte
    uint32_t seed = 1;                     // for the noise in RAM
};

} // namespace pmoled::sim
