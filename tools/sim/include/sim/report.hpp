// SPDX-License-Identifier: GPL-2.0-only
// What the simulator tells about the chip and about the traffic it was given.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace pmoled::sim {

// Nanoseconds on any one clock. Without a time, the checks that need it are skipped.
using When = std::optional<int64_t>;

enum class ViolationKind {
    ForeignOpcode,
    BadArgument,
    WrongAddressFamily,
    PageWrap,
    RamAccessWhileScrolling,
    ChangeWhileScrolling,
    ConverterWhileOn,
    PowerOrder,
    PowerWait,
    RamNotCleared,
    TrafficUnpowered,
    TrafficInReset,
    ShortReset,
    SpiTooFast,
    PartialWord,
    BadControlByte,
    UnsupportedBus,
    Unspecified, // relies on something that the datasheet leaves open
};

// Repeats of one kind and text are counted, not listed again.
struct Violation {
    ViolationKind kind;
    std::string text;
    When when; // of the first
    uint64_t count = 1;
};

// Only changes are logged: AF to a chip that is on is no event.
enum class EventKind {
    VddOn,
    VddOff,
    VbatOn,
    VbatOff,
    VccOn,
    VccOff,
    ResetAsserted,
    ResetReleased,
    PumpOn,
    PumpOff,
    DisplayOn,
    DisplayOff,
    RamFullyWritten, // every byte, since power-up
    BrownOut,
};

struct Event {
    EventKind kind;
    When when;
};

// Traffic addressed to this chip, whether or not it was in a state to take it.
struct Counters {
    uint64_t messages = 0;        // I2C writes and SPI transfers
    uint64_t bytes = 0;           // in those: with control bytes, without the address
    uint64_t longest_message = 0; // in the same bytes
    uint64_t command_bytes = 0;
    uint64_t data_bytes = 0;
    uint64_t i2c_reads = 0;
    uint64_t i2c_clocks = 0; // 9 x (n + 1) + 2 for a message of n bytes, read or written
    uint64_t spi_transfers = 0;
    uint64_t spi_clocks = 0;
    uint32_t fastest_spi_hz = 0;

    // What a viewer would notice, though no datasheet forbids it.
    // A lit SH chip was sent AF, A4 or a drive setting (D9, DB, D5, AD, 30-3F, the SH1108's DC).
    uint64_t blinks = 0;
    // A hardware scroll was stopped, and started again on a picture other than where it stopped.
    uint64_t scroll_jumps = 0;

    bool operator==(const Counters&) const = default;
};

enum class AddressMode { Horizontal, Vertical, Page };

// The settings, each as its command's argument. Those that a chip lacks never change.
struct Registers {
    bool display_on = false;
    bool inverse = false;
    bool all_on = false;
    bool seg_remap = false;   // A1
    bool com_reverse = false; // C8
    bool locked = false;
    bool read_modify_write = false;
    bool dimmed = false; // SSD1305 AC
    AddressMode mode = AddressMode::Page;
    uint8_t column_start = 0;
    uint8_t column_end = 0;
    uint8_t page_start = 0;
    uint8_t page_end = 0;
    uint8_t contrast = 0;
    uint8_t start_line = 0;
    uint8_t multiplex = 0;      // A8: lines - 1
    uint8_t resolution = 3;     // SH1108 A9
    uint8_t offset = 0;         // D3
    uint8_t clock = 0;          // D5
    uint8_t precharge = 0x22;   // D9
    uint8_t com_pins = 0x12;    // DA
    uint8_t vcomh = 0;          // DB
    uint8_t charge_pump = 0x10; // 8D
    uint8_t supply = 0;         // AD
    uint8_t level = 0;          // SH1106 30-33, SH1108 30-3F
    uint8_t vsegm = 0x35;       // SH1108 DC
    uint8_t fade = 0;           // 23
    uint8_t zoom = 0;           // D6
    uint8_t colour_mode = 0;    // SSD1305 D8
    uint8_t area_top = 0;       // A3
    uint8_t area_rows = 64;

    bool operator==(const Registers&) const = default;
};

struct ScrollSetup {
    int columns_per_step = 0; // positive toward higher column addresses
    int rows_per_step = 0;    // upward
    int frames_per_step = 0;  // 0 until a set-up has come
    int first_page = 0;
    int last_page = 0;
    int first_column = 0;
    int last_column = 0;

    bool operator==(const ScrollSetup&) const = default;
};

struct Scroll {
    bool active = false;
    ScrollSetup setup;
    uint64_t steps = 0;  // since the last start
    uint64_t starts = 0; // since the simulator was made
    int row_offset = 0;
};

std::string_view to_string(ViolationKind kind); // such as "foreign-opcode"
std::string_view to_string(EventKind kind);     // such as "vdd-on"
std::string to_string(const Violation& violation);
std::ostream& operator<<(std::ostream& out, ViolationKind kind);
std::ostream& operator<<(std::ostream& out, EventKind kind);
std::ostream& operator<<(std::ostream& out, const Violation& violation);
std::ostream& operator<<(std::ostream& out, const Event& event);
std::ostream& operator<<(std::ostream& out, const Registers& registers);

} // namespace pmoled::sim
