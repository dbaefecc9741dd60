// SPDX-License-Identifier: GPL-2.0-only
// Decodes I2C and SPI messages for the chip, and joins it to its supplies.
#include "sim/simulator.hpp"

#include "power.hpp"

#include <algorithm>
#include <stdexcept>

namespace pmoled::sim {

using enum ViolationKind;

struct Simulator::Impl {
    Board board;
    Chip chip;
    Power power;
    Health health = Health::Working;
    When clock;
    bool reads_ram = false; // the D/C bit of the last control byte
    bool was_lit = false;
    bool began_mid_command = false; // a command lacked arguments when this message began
    Content worst_seen = Content::Written;

    Impl(const Module& module, const Board& options)
        : board(options), chip(module, options.seed), power(options, chip) {}

    Content visible_content() const {
        return power.lit(chip) && !power.lit_by_earlier_boot() ? chip.worst_visible_content()
                                                               : Content::Written;
    }

    void record_visible_content() {
        const bool lit = power.lit(chip);
        if (chip.take_view_change() || lit != was_lit)
            worst_seen = std::max(worst_seen, visible_content());
        was_lit = lit;
    }

    void advance_to(When when) {
        if (when && clock && *when > *clock && chip.scroll().active) {
            chip.scroll_for(*when - *clock);
            record_visible_content();
        }
        clock = std::max(clock, when);
        chip.log.now = when ? clock : When{};
    }

    // Whether a message that begins now reaches the chip's logic.
    bool begin_message() {
        began_mid_command = chip.mid_command();
        if (health == Health::Working)
            return power.accept_message(chip);
        power.suspend_checks();
        if (health == Health::Inert)
            chip.mark_corrupted(corrupt::all);
        return false;
    }

    void count_message(size_t bytes) {
        ++chip.log.counters.messages;
        chip.log.counters.bytes += bytes;
        chip.log.counters.longest_message =
            std::max<uint64_t>(chip.log.counters.longest_message, bytes);
    }

    void receive(bool data, Bytes bytes, bool accepted) {
        (data ? chip.log.counters.data_bytes : chip.log.counters.command_bytes) += bytes.size();
        if (!accepted)
            return;
        for (const uint8_t byte : bytes) {
            if (data) {
                chip.write_data(byte);
                continue;
            }
            // A NOP that completes a cut-off command can switch the pump by accident.
            if (byte == 0xe3 && began_mid_command)
                power.suspend_checks();
            chip.command(byte);
            if (power.sync_with_chip(chip, true))
                record_visible_content();
        }
    }

    void receive_word(unsigned word, bool accepted) {
        const auto byte = static_cast<uint8_t>(word);
        receive((word & 0x100) != 0, {&byte, 1}, accepted);
    }

    void end_message(Ending ending) {
        chip.end_message(ending == Ending::Cut);
        if (ending == Ending::Cut)
            power.suspend_checks();
        record_visible_content();
    }

    bool begin_spi(Bus bus, size_t bytes, size_t clocks, uint32_t hz, When when) {
        advance_to(when);
        count_message(bytes);
        ++chip.log.counters.spi_transfers;
        chip.log.counters.spi_clocks += clocks;
        chip.log.counters.fastest_spi_hz = std::max(chip.log.counters.fastest_spi_hz, hz);

        const Module& module = chip.module();
        const uint32_t limit = module.max_spi_hz != 0 ? module.max_spi_hz : chip.sheet().max_spi_hz;
        if (hz > limit)
            chip.log.report(SpiTooFast, std::to_string(hz) + " Hz, where the limit is " +
                                            std::to_string(limit));
        if (!has_bus(module.controller, bus)) {
            chip.log.report(UnsupportedBus,
                            "the " + std::string(chip.sheet().name) + " has no 3-wire SPI");
            return false;
        }
        return begin_message();
    }

    uint8_t status() const {
        const uint8_t identity = board.status_id.value_or(chip.sheet().identity);
        return (chip.registers().display_on ? 0 : 0x40) | (identity & 0x3f);
    }

    void after_fault() {
        power.sync_with_chip(chip, false);
        power.suspend_checks();
        record_visible_content();
    }
};

Simulator::Simulator(const Module& module, const Board& board)
    : impl_(std::make_unique<Impl>(module, board)) {}

Simulator::Simulator(const Simulator& other) : impl_(std::make_unique<Impl>(*other.impl_)) {}

Simulator& Simulator::operator=(const Simulator& other) {
    *impl_ = *other.impl_;
    return *this;
}

Simulator::~Simulator() = default;

bool Simulator::i2c_write(uint8_t address, Bytes message, When when, Ending ending) {
    Impl& s = *impl_;
    s.advance_to(when);
    if (address != s.board.i2c_address)
        return false;
    s.count_message(message.size());
    s.chip.log.counters.i2c_clocks += 9 * (message.size() + 1) + 2;

    const bool accepted = s.begin_message();
    while (!message.empty()) {
        const uint8_t control = message.front();
        message = message.subspan(1);
        if (accepted && (control & 0x3f) != 0)
            s.chip.log.report(BadControlByte, hex(control) + " is not a control byte");
        s.reads_ram = (control & 0x40) != 0;
        const size_t run = (control & 0x80) != 0 && !message.empty() ? 1 : message.size();
        s.receive(s.reads_ram, message.first(run), accepted);
        message = message.subspan(run);
    }
    s.end_message(ending);
    return accepted || s.health == Health::Inert;
}

bool Simulator::i2c_read(uint8_t address, std::span<uint8_t> out, When when) {
    Impl& s = *impl_;
    s.advance_to(when);
    std::fill(out.begin(), out.end(), 0xff);
    if (address != s.board.i2c_address)
        return false;
    ++s.chip.log.counters.i2c_reads;
    s.chip.log.counters.i2c_clocks += 9 * (out.size() + 1) + 2;

    const bool accepted = s.begin_message();
    if ((!accepted && s.health != Health::Inert) || s.board.reads == Reads::Nak)
        return false;
    if (s.board.reads == Reads::AllOnes)
        return true;
    const bool readable = has_readable_ram(s.chip.module().controller);
    if (accepted && s.reads_ram && !readable)
        s.chip.log.report(Unspecified, "no source says that RAM is readable over I2C");
    for (uint8_t& byte : out)
        byte = !accepted ? 0 : s.reads_ram && readable ? s.chip.read_data() : s.status();
    return true;
}

void Simulator::spi4_write(bool data, Bytes bytes, uint32_t hz, When when, Ending ending) {
    impl_->receive(data, bytes,
                   impl_->begin_spi(Bus::Spi4, bytes.size(), 8 * bytes.size(), hz, when));
    impl_->end_message(ending);
}

void Simulator::spi3_write_words(std::span<const uint16_t> words, uint32_t hz, When when,
                                 Ending ending) {
    const bool accepted = impl_->begin_spi(Bus::Spi3, words.size(), 9 * words.size(), hz, when);
    for (const uint16_t word : words)
        impl_->receive_word(word, accepted);
    impl_->end_message(ending);
}

void Simulator::spi3_write_packed(Bytes stream, uint32_t hz, When when, Ending ending) {
    const bool accepted = impl_->begin_spi(Bus::Spi3, stream.size(), 8 * stream.size(), hz, when);
    unsigned shifter = 0;
    int bits = 0;
    for (const uint8_t byte : stream) {
        shifter = (shifter & 0xff) << 8 | byte;
        bits += 8;
        if (bits >= 9) {
            bits -= 9;
            impl_->receive_word(shifter >> bits, accepted);
        }
    }
    if (accepted && bits != 0 && ending == Ending::Whole)
        impl_->chip.log.report(PartialWord,
                               "chip select rose " + std::to_string(bits) + " bits into a word");
    impl_->end_message(ending);
}

void Simulator::set_reset(bool asserted, When when) {
    impl_->advance_to(when);
    impl_->power.set_reset(impl_->chip, asserted);
    impl_->record_visible_content();
}

void Simulator::set_rail(Rail rail, bool on, When when) {
    impl_->advance_to(when);
    impl_->power.set_rail(impl_->chip, rail, on);
    impl_->record_visible_content();
}

void Simulator::advance(int64_t now_ns) {
    impl_->advance_to(now_ns);
}

void Simulator::step_scroll(uint64_t steps) {
    impl_->chip.step(steps);
    impl_->record_visible_content();
}

Picture Simulator::glass() const {
    return lit() ? impl_->chip.picture() : Picture(module().width, module().height);
}

std::vector<int> Simulator::pixel_addresses() const {
    return impl_->chip.pixel_addresses();
}

void Simulator::observe_ram_writes(std::function<void(int address)> observer) {
    impl_->chip.before_ram_write = std::move(observer);
}

const Module& Simulator::module() const {
    return impl_->chip.module();
}
const Board& Simulator::board() const {
    return impl_->board;
}
bool Simulator::lit() const {
    return impl_->power.lit(impl_->chip);
}
int Simulator::contrast() const {
    return registers().contrast;
}
bool Simulator::noise_visible() const {
    return impl_->visible_content() == Content::Noise;
}
bool Simulator::noise_was_visible() const {
    return impl_->worst_seen == Content::Noise;
}
bool Simulator::undefined_visible() const {
    return impl_->visible_content() != Content::Written;
}
bool Simulator::undefined_was_visible() const {
    return impl_->worst_seen != Content::Written;
}
const Registers& Simulator::registers() const {
    return impl_->chip.registers();
}
uint8_t Simulator::ram(int page, int column) const {
    return impl_->chip.ram(page, column);
}
bool Simulator::rail_on(Rail rail) const {
    return impl_->power.rail_on(rail);
}
bool Simulator::in_reset() const {
    return impl_->power.in_reset();
}
bool Simulator::pump_on() const {
    return impl_->power.pump_on();
}
bool Simulator::mid_command() const {
    return impl_->chip.mid_command();
}
const Scroll& Simulator::scroll() const {
    return impl_->chip.scroll();
}
double Simulator::frame_rate_hz() const {
    return frame_rate(module().controller, registers());
}
const std::vector<Event>& Simulator::events() const {
    return impl_->chip.log.events;
}
const Counters& Simulator::counters() const {
    return impl_->chip.log.counters;
}
const std::vector<Violation>& Simulator::violations() const {
    return impl_->chip.log.violations;
}

std::set<ViolationKind> Simulator::violation_kinds() const {
    std::set<ViolationKind> kinds;
    for (const Violation& violation : violations())
        kinds.insert(violation.kind);
    return kinds;
}

std::string Simulator::violation_text() const {
    std::string text;
    for (const Violation& violation : violations())
        text += to_string(violation) + '\n';
    return text;
}

void Simulator::clear_counters() {
    impl_->chip.log.counters = {};
}
void Simulator::clear_events() {
    impl_->chip.log.events.clear();
}

void Simulator::clear_violations() {
    impl_->chip.log.violations.clear();
    impl_->chip.clear_corrupted();
    impl_->worst_seen = impl_->visible_content();
}

void Simulator::set_health(Health health) {
    impl_->health = health;
}

void Simulator::set_oscillator_error(double percent) {
    if (!(percent > -100 && percent <= 100))
        throw std::invalid_argument("an oscillator's error must be above -100% and at most 100%");
    impl_->chip.oscillator_factor = 1 + percent / 100;
}

void Simulator::stick_bit(int page, int column, int bit, bool value) {
    impl_->chip.stick_bit(page, column, bit, value);
}

void Simulator::corrupt_ram(uint32_t seed, int bytes) {
    impl_->chip.corrupt_ram(seed, bytes);
}

void Simulator::corrupt_registers(uint32_t seed, unsigned groups) {
    if (!impl_->power.running())
        return;
    impl_->chip.corrupt_registers(seed, groups);
    impl_->after_fault();
}

void Simulator::brown_out(When when) {
    impl_->advance_to(when);
    impl_->chip.log.add_event(EventKind::BrownOut);
    impl_->chip.lose_power();
    impl_->chip.mark_corrupted(corrupt::all & ~corrupt::parser);
    impl_->after_fault();
}

void Simulator::warm_start(unsigned states, uint32_t seed) {
    if (!impl_->power.running())
        throw std::logic_error("a warm start needs VDD on and reset released");
    impl_->chip.warm_start(states, seed, impl_->power.uses_pump());
    impl_->power.adopt_warm_start(impl_->chip);
}

} // namespace pmoled::sim
