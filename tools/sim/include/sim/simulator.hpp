// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "sim/module.hpp"
#include "sim/picture.hpp"
#include "sim/report.hpp"

#include <functional>
#include <memory>
#include <set>
#include <span>

namespace pmoled::sim {

using Bytes = std::span<const uint8_t>;

// Cut: the bus failed, and the bytes given are those that arrived. The driver is not blamed for
// the half command or half word that this leaves.
enum class Ending { Whole, Cut };

enum class Health {
    Working,
    Absent, // no acknowledge
    Inert,  // acknowledges, does nothing, reads as zeros
};

// Groups of registers for Simulator::corrupt_registers(), to be joined with |.
namespace corrupt {
constexpr unsigned power = 1U << 0;      // display on, pump, converter, IREF
constexpr unsigned drive = 1U << 1;      // contrast, clock, pre-charge, VCOMH, levels
constexpr unsigned video = 1U << 2;      // inverse, all on
constexpr unsigned geometry = 1U << 3;   // remap, scan order, start line, offset, mux, COM pins
constexpr unsigned addressing = 1U << 4; // mode, window, pointer, read-modify-write
constexpr unsigned effects = 1U << 5;    // fade, zoom, colour mode, scroll area
constexpr unsigned scroll = 1U << 6;     // starts a hardware scroll, or stops it
constexpr unsigned lock = 1U << 7;
constexpr unsigned parser = 1U << 8; // a command waits for its arguments
constexpr unsigned all = (1U << 9) - 1;
} // namespace corrupt

// What a warm reboot left, for Simulator::warm_start(). A chip ignores those it cannot be in.
namespace warm {
constexpr unsigned lit = 1U << 0;
constexpr unsigned scrolling = 1U << 1;
constexpr unsigned locked = 1U << 2;
constexpr unsigned windowed = 1U << 3; // SH1107/8: vertical mode
constexpr unsigned mid_command = 1U << 4;
constexpr unsigned read_modify_write = 1U << 5;
constexpr unsigned all = (1U << 6) - 1;
} // namespace warm

// One module on one board. It can be copied, and is not thread-safe.
class Simulator {
public:
    // Throws std::invalid_argument if the glass does not fit the controller.
    explicit Simulator(const Module& module, const Board& board = {});
    Simulator(const Simulator& other);
    Simulator& operator=(const Simulator& other);
    ~Simulator();

    const Module& module() const;
    const Board& board() const;

    // Inputs. Each first advances to its time. The I2C ones return whether they were acknowledged.
    bool i2c_write(uint8_t address, Bytes message, When when = {}, Ending ending = Ending::Whole);
    bool i2c_read(uint8_t address, std::span<uint8_t> out, When when = {});
    // An SPI call is one assertion of chip select. A clock of 0 Hz is not checked.
    void spi4_write(bool data, Bytes bytes, uint32_t hz = 0, When when = {},
                    Ending ending = Ending::Whole);
    void spi3_write_words(std::span<const uint16_t> words, uint32_t hz = 0, When when = {},
                          Ending ending = Ending::Whole);
    void spi3_write_packed(Bytes stream, uint32_t hz = 0, When when = {},
                           Ending ending = Ending::Whole);
    // Asserted is RES# low. These two do nothing where the board has no such line or switch.
    void set_reset(bool asserted, When when = {});
    void set_rail(Rail rail, bool on, When when = {});
    // Runs the hardware scroll up to this time. Time never goes back.
    void advance(int64_t now_ns);
    // Runs that many steps of an active scroll, whatever the time.
    void step_scroll(uint64_t steps);

    // The glass, seen upright.
    Picture glass() const;
    // For each pixel of the glass, row by row, the RAM byte that it shows under the present
    // registers, as page x ram_columns() + column; -1 where the chip does not drive the pixel.
    std::vector<int> pixel_addresses() const;
    // Calls this with each such address just before the byte is written. It may look at the glass.
    void observe_ram_writes(std::function<void(int address)> observer);
    bool lit() const; // on, and with all the supplies it needs
    int contrast() const;
    // Noise is RAM not written since power-up. Undefined is that, and RAM not rewritten since a
    // scroll stopped, which is briefly on view whenever a lit panel stops scrolling.
    bool noise_visible() const;
    bool noise_was_visible() const;
    bool undefined_visible() const;
    bool undefined_was_visible() const;

    const Registers& registers() const;
    uint8_t ram(int page, int column) const; // by address, under the present remap
    bool rail_on(Rail rail) const;
    bool in_reset() const;
    bool pump_on() const;
    bool mid_command() const;
    const Scroll& scroll() const;
    double frame_rate_hz() const; // by the datasheet's formula, with no oscillator error
    const std::vector<Event>& events() const;
    const Counters& counters() const;
    const std::vector<Violation>& violations() const;
    std::set<ViolationKind> violation_kinds() const;
    std::string violation_text() const; // a line each; empty if there is none

    void clear_counters();
    void clear_events();
    // Also restarts the two ..._was_visible(), and reports again what corrupted registers excused.
    void clear_violations();

    // Faults.
    void set_health(Health health);
    // Makes a hardware scroll that much faster, or slower if negative. It outlasts a reset.
    void set_oscillator_error(double percent);
    void stick_bit(int page, int column, int bit, bool value); // addressed as when upright
    void corrupt_ram(uint32_t seed, int bytes);
    // Changes at least one register of each group that the chip has.
    void corrupt_registers(uint32_t seed, unsigned groups = corrupt::all);
    // Registers to their reset values, RAM to noise. The order of power is not judged until the
    // panel has been lit again, reset or switched on.
    void brown_out(When when = {});
    // For a board whose VDD is on. The stale picture counts as noise once the display has been off.
    void warm_start(unsigned states, uint32_t seed = 1);

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace pmoled::sim
