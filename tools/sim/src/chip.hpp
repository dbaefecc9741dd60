// SPDX-License-Identifier: GPL-2.0-only
// The controller behind its bus interface: it takes command and data bytes, and scans the glass.
#pragma once

#include "datasheet.hpp"
#include "log.hpp"
#include "sim/picture.hpp"

#include <functional>
#include <random>

namespace pmoled::sim {

// What a byte of RAM holds, best first. Undefined: not rewritten since a scroll or remap made it
// unreliable. Noise: never written since power-up.
enum class Content : uint8_t { Written, Undefined, Noise };

class Chip {
public:
    Chip(const Module& module, uint32_t seed);

    const Module& module() const { return module_; }
    const Datasheet& sheet() const { return *sheet_; }
    const Registers& registers() const { return regs_; }
    const Scroll& scroll() const { return scroll_; }
    bool mid_command() const { return received_ != 0; }
    bool all_ram_written() const { return noise_bytes_ == 0; }
    bool pump_enabled() const;

    // ram.cpp
    void reset();
    void lose_power();
    void write_data(uint8_t byte);
    uint8_t read_data();
    uint8_t ram(int page, int column) const;

    // commands.cpp
    void command(uint8_t byte);
    void end_message(bool cut);

    // scroll.cpp
    void scroll_for(int64_t ns);
    void step(uint64_t steps);

    // glass.cpp. These assume that the panel is lit.
    Picture picture() const;
    std::vector<int> pixel_addresses() const;
    Content worst_visible_content() const;
    // Whether worst_visible_content() may have risen since the last call.
    bool take_view_change();

    // faults.cpp
    void stick_bit(int page, int column, int bit, bool value);
    void corrupt_ram(uint32_t seed, int bytes);
    void corrupt_registers(uint32_t seed, unsigned groups);
    void warm_start(unsigned states, uint32_t seed, bool use_pump);
    // The driver cannot know these groups of registers, so is not blamed for acting on old values.
    void mark_corrupted(unsigned groups) { corrupted_groups_ |= groups; }
    void clear_corrupted() { corrupted_groups_ = 0; }

    Log log;
    double oscillator_factor = 1;
    std::function<void(int address)> before_ram_write;

private:
    struct Cell {
        uint8_t value = 0;
        Content content = Content::Noise;
    };
    struct Stuck {
        uint8_t low = 0;
        uint8_t high = 0;
    };
    // Parts of the pointer.
    enum : unsigned { LowNibble = 1, HighNibble = 2, Column = 3, Page = 4 };
    // How the command that waits for arguments came to do so.
    enum class Origin { ThisMessage, EarlierMessage, Abandoned, Noise };

    bool is(Controller controller) const { return module_.controller == controller; }
    uint8_t pump_bit() const { return is(Controller::SSD1312) ? 0x10 : 0x04; } // of 8D's argument
    void report(ViolationKind kind, std::string text, unsigned unless_corrupted = 0);

    size_t cell_at(int page, int column) const;
    uint8_t stored(size_t cell) const;
    std::optional<size_t> cell_at_pointer();
    void advance_pointer();
    void set_column_nibble(unsigned nibble, int value);
    void set_page(int page);
    void set_window(bool columns);
    void set_mode(AddressMode mode);
    void expect_family(bool page_family);
    void mark_pointer_set(unsigned parts);
    void undefine_ram();

    std::string command_text() const { return hex({command_.data(), received_}); }
    bool require(bool condition, std::string_view rule);
    bool is_pump_setting(uint8_t argument) const;
    bool blinks_lit_panel(uint8_t opcode) const;
    void execute();
    void execute_setting(uint8_t opcode, uint8_t argument);
    void set_supply(uint8_t argument);
    void set_remap(bool remap);
    void forbid_while_scrolling(bool changes);

    ScrollSetup parse_scroll();
    void set_up_scroll();
    void set_scroll_area();
    void shift_once();
    void start_scroll();
    void stop_scroll();
    void rotate(const ScrollSetup& band, uint64_t steps);

    int line_on_pad(int wired_line, int lines) const;
    std::optional<int> ram_line(int glass_line) const;
    template <typename Visit>
    void scan(Visit visit) const;

    void leave_mid_command(std::mt19937& random, Origin origin);
    void leave_scrolling(std::mt19937& random);
    void leave_windowed(std::mt19937& random);

    Module module_;
    const Datasheet* sheet_;
    std::minstd_rand noise_;
    Registers regs_;
    unsigned corrupted_groups_ = 0;

    std::vector<Cell> cells_;
    std::vector<Stuck> stuck_;
    size_t noise_bytes_ = 0;
    size_t written_bytes_ = 0;
    bool view_changed_ = true;
    Registers viewed_regs_;

    int column_ = 0;
    int page_ = 0;
    int column_last_set_ = 0;
    int column_before_modify_ = 0;
    unsigned unspecified_parts_ = 0; // of the pointer: the datasheet leaves their value open
    bool ran_off_page_ = false;
    bool dummy_read_due_ = true;

    std::array<uint8_t, 8> command_{};
    size_t received_ = 0;
    size_t length_ = 0;
    Origin origin_ = Origin::ThisMessage;
    bool suppress_reports_ = false;

    Scroll scroll_;
    double frames_ = 0; // since the last step
    When last_shift_;
    std::optional<Picture> picture_at_scroll_stop_;
};

} // namespace pmoled::sim
