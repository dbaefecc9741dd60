// SPDX-License-Identifier: GPL-2.0-only
// A simulated panel wired to the running kernel. Four can exist at once.
#pragma once

#include "sim/simulator.hpp"
#include "vm/os.hpp"
#include "vm/vbus/vbus.h"

#include <mutex>
#include <thread>

namespace pmoled::vm {

using sim::Bus;
using sim::Picture;

// Of the panel's node: {"a-flag"}, {"a-number", 90} or {"a-string", "text"}.
struct Property {
    Property(std::string name);
    Property(std::string name, uint32_t number);
    Property(std::string name, int number) : Property(std::move(name), uint32_t(number)) {}
    Property(std::string name, const std::string& text);
    Property(std::string name, const std::vector<uint32_t>& cells);

    std::string name;
    std::string bytes;
};

// Which rails the driver switches: none, VDD and VBAT, or VDD and VCC.
enum class Rails { None, Pump, External };
enum class Adapter { Plain, SmbusBlock, SmbusByte };

struct BoardOptions {
    std::string panel = "ssd1306-128x64"; // what the device tree says
    Bus bus = Bus::I2c;
    Rails rails = Rails::None;
    bool reset_line = true;
    uint8_t address = 0x3c;
    // Another I2C device, such as a case's fan controller: 256 registers, of which the first byte
    // of a write chooses one.
    uint8_t second_address = 0;
    std::vector<Property> properties = {}; // added to the node, or in place of its own
    std::optional<sim::Module> glass = {}; // what is really there, if not the named panel
    sim::Reads reads = sim::Reads::Answered;
    std::optional<uint8_t> status_id = {};

    Adapter adapter = Adapter::Plain;
    bool nine_bit_host = false;
    uint32_t declared_limit = 0; // I2C's max_write_len, or SPI's longest transfer
    uint32_t hidden_limit = 0;   // longer I2C messages fail: EINVAL, or EIO for 26 behind USB
    bool behind_usb = false;
    bool heeds_signals = false; // an I2C write fails if its sender has a signal

    uint32_t bus_hz = 0;    // clock-frequency (400 kHz) or spi-max-frequency (50 MHz)
    bool real_time = false; // transfers take as long as their clocks

    bool node = true;   // false: the bus is left to i2c-dev and new_device, or to spidev
    bool attach = true; // false: set faults or the chip's state first, then call attach()
    bool wait = true;   // attach() waits until the panel is lit, and throws if it never is
    bool strict = true; // a violation or visible noise, up to removal, fails the test
};

// A transfer or a change of a signal, with the kernel's time stamp.
struct BusEvent : vbus_event {
    std::vector<uint8_t> bytes;
};

class Board {
public:
    explicit Board(BoardOptions options = {});
    Board(const Board&) = delete;
    Board& operator=(const Board&) = delete;
    ~Board();

    const BoardOptions& options() const { return options_; }
    void attach();
    void detach(); // removes the bus, and the panel's device with it

    // The simulator, up to date and locked for the rest of the expression: board.sim()->lit().
    // Copy what it returns. A handle that is kept stops I2C reads.
    struct Handle {
        std::unique_lock<std::recursive_mutex> lock;
        sim::Simulator* simulator;
        sim::Simulator* operator->() const { return simulator; }
        sim::Simulator& operator*() const { return *simulator; }
    };
    Handle sim();
    Picture glass() { return sim()->glass(); }
    bool lit() { return sim()->lit(); }
    std::string violations() { return sim()->violation_text(); }
    bool wait_for(const std::function<bool(const sim::Simulator&)>& condition,
                  Duration limit = patience);
    bool wait_for_glass(const Picture& picture, Duration limit = patience);
    bool wait_until_lit(bool lit = true, Duration limit = patience);
    // Until nothing has been sent for that long. For counting traffic, not as proof of a picture.
    bool wait_until_quiet(Duration quiet = 150ms, Duration limit = patience);

    // The traffic since the board was made, or since the last call. Only the newest
    // hundred thousand events are sure to be kept.
    std::vector<BusEvent> take_events();
    // Calls this after the simulator has had each later event, perhaps in another thread.
    using Observer = std::function<void(const BusEvent&, const sim::Simulator&)>;
    void observe(Observer observer);

    // What the kernel made of it. Those of the driver throw if it is not bound.
    bool bound() const;
    std::string name() const;      // such as 1-003c or spi0.0
    std::string sysfs() const;     // the device's directory
    std::string card() const;      // /dev/dri/cardN
    std::string fb() const;        // /dev/fbN
    std::string backlight() const; // its directory in sysfs
    int bus_number() const { return bus_number_; }
    std::string bus_device() const; // /dev/i2c-N or /dev/spidevN.0
    std::string gpio_chip() const;  // /dev/gpiochipN, with lines VBUS_RESET and VBUS_DC

    void unbind();
    void bind();
    void shut_down(); // as at power-off, but for this device only

    // Faults; the simulator has more. Plugging in again leaves the chip as at power-on.
    void unplug();
    void plug();
    // As with SCL held low, each I2C message fails after that long. 0 ms frees the bus.
    void jam(Duration timeout) { set(VBUS_STUCK_MS, timeout.count()); }
    // That many more bytes reach the chip; the transfer with the next one fails.
    void fail_after(uint32_t bytes, int error = EIO);
    // Of the operations on these signals (1 << VBUS_VDD and so on), skip work and count fail.
    void fail_signals(unsigned mask, uint32_t count = 1, uint32_t skip = 0);
    bool fault_pending() const;
    void clear_faults();
    void set_real_time(bool on);

    // Told what a strict board found wrong when it goes. The tests' main() makes that a failure.
    static inline std::function<void(const std::string&)> report_problem;

private:
    void set(vbus_knob knob, uint32_t value);
    void serve(const std::stop_token& stop);
    void drain();
    void deliver(const BusEvent& event);
    void deliver_to_second_device(const BusEvent& event);
    void deliver_spi(const BusEvent& event);
    void answer(const BusEvent& event);
    std::string child(const std::string& pattern) const;
    void set_permissions() const;

    BoardOptions options_;
    File file_;
    int slot_;
    int bus_number_ = -1;
    std::string driver_;

    std::recursive_mutex mutex_; // guards the rest
    sim::Simulator simulator_;
    std::vector<uint8_t> stream_;   // read from the kernel, and not yet a whole event
    std::vector<uint8_t> selected_; // SPI bytes since chip select was asserted
    std::vector<BusEvent> events_;
    uint8_t second_registers_[256] = {};
    uint8_t second_pointer_ = 0;
    int64_t last_event_ns_ = 0;
    Observer observer_;
    std::string problems_;
    File wake_;
    std::jthread server_;
};

} // namespace pmoled::vm
