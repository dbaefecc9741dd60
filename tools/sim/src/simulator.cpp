// SPDX-License-Identifier: GPL-2.0-only
// The bus interfaces, which join the chip and its supplies into one module.
#include "sim/simulator.hpp"

#include "power.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace pmoled::sim {

using enum ViolationKind;

struct Simulator::Impl {
    Board board;
    Chip chip;
    Power power;
    Counters counters;
    Health health = Health::Working;
    When clock;
    bool reads_ram = false; // the D/C bit of the last control byte
    bool was_lit = false;
    bool left_mid_command = false; // as the message in hand began
    Content worst_seen = Content::Written;

    Impl(const Module& module, const Board& options)
        : board(options), chip(module, options.seed), power(options, chip) {}

    Content on_view() const {
        return power.lit(chip) && !power.inherited() ? chip.worst_on_view() : Content::Written;
    }

    void watch() {
        const bool lit = power.lit(chip);
        if (chip.take_view_change() || lit != was_lit)
            worst_seen = std::max(worst_seen, on_view());
        was_lit = lit;
    }

    void at(When when) {
        if (when && clock && *when > *clock && chip.scroll().active) {
            chip.run(*when - *clock);
            watch();
        }
        clock = std::max(clock, when);
        chip.log.now = when ? clock : When{};
    }

    // Whether a message that begins now reaches the chip's logic.
    bool listening() {
        left_mid_command = chip.mid_command();
        if (health == Health::Working)
            return power.admit(chip);
        power.excuse();
        if (health == Health::Inert)
            chip.disturb(corrupt::all);
        return false;
    }

    void count_message(size_t bytes) {
        ++counters.messages;
        counters.bytes += bytes;
        counters.longest_message = std::max<uint64_t>(counters.longest_message, bytes);
    }

    void take(bool data, Bytes bytes, bool heard) {
        (data ? counters.data_bytes : counters.command_bytes) += bytes.size();
        if (!heard)
            return;
        for (const uint8_t byte : bytes) {
            if (data) {
                chip.write_data(byte);
                continue;
            }
            // A pump setting made of padding is not the driver's choice.
            if (byte == 0xe3 && left_mid_command)
                power.excuse();
            chip.command(byte);
            if (power.follow(chip, true))
                watch();
        }
    }

    void take_word(unsigned word, bool heard) {
        const auto byte = static_cast<uint8_t>(word);
        take((word & 0x100) != 0, {&byte, 1}, heard);
    }

    void finish(Ending ending) {
        chip.end_message(ending == Ending::Cut);
        if (ending == Ending::Cut)
            power.excuse();
        watch();
    }

    bool begin_spi(Bus bus, size_t bytes, size_t clocks, uint32_t hz, When when) {
        at(when);
        count_message(bytes);
        ++counters.spi_transfers;
        counters.spi_clocks += clocks;
        counters.fastest_spi_hz = std::max(counters.fastest_spi_hz, hz);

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
        return listening();
    }

    uint8_t status() const {
        // Solomon documents no identity. 06 is what most SSD1306 parts are reported to give.
        constexpr std::array<uint8_t, 7> identities{0, 6, 0, 0, 8, 7, 8};
        const uint8_t identity =
            board.status_id.value_or(identities[static_cast<size_t>(chip.module().controller)]);
        return (chip.registers().display_on ? 0 : 0x40) | (identity & 0x3f);
    }

    void after_fault() {
        power.follow(chip, false);
        power.excuse();
        watch();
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
    s.at(when);
    if (address != s.board.i2c_address)
        return false;
    s.count_message(message.size());
    s.counters.i2c_clocks += 9 * (message.size() + 1) + 2;

    const bool heard = s.listening();
    while (!message.empty()) {
        const uint8_t control = message.front();
        message = message.subspan(1);
        if (heard && (control & 0x3f) != 0)
            s.chip.log.report(BadControlByte, hex(control) + " is not a control byte");
        s.reads_ram = (control & 0x40) != 0;
        const size_t run = (control & 0x80) != 0 && !message.empty() ? 1 : message.size();
        s.take(s.reads_ram, message.first(run), heard);
        message = message.subspan(run);
    }
    s.finish(ending);
    return heard || s.health == Health::Inert;
}

bool Simulator::i2c_read(uint8_t address, std::span<uint8_t> out, When when) {
    Impl& s = *impl_;
    s.at(when);
    std::fill(out.begin(), out.end(), 0xff);
    if (address != s.board.i2c_address)
        return false;
    ++s.counters.i2c_reads;
    s.counters.i2c_clocks += 9 * (out.size() + 1) + 2;

    const bool heard = s.listening();
    if ((!heard && s.health != Health::Inert) || s.board.reads == Reads::Nak)
        return false;
    if (s.board.reads == Reads::AllOnes)
        return true;
    const bool solomon = s.chip.sheet().solomon;
    if (heard && s.reads_ram && solomon)
        s.chip.log.report(Unspecified, "RAM is readable on the parallel bus only");
    for (uint8_t& byte : out)
        byte = !heard ? 0 : s.reads_ram && !solomon ? s.chip.read_data() : s.status();
    return true;
}

void Simulator::spi4_write(bool data, Bytes bytes, uint32_t hz, When when, Ending ending) {
    impl_->take(data, bytes, impl_->begin_spi(Bus::Spi4, bytes.size(), 8 * bytes.size(), hz, when));
    impl_->finish(ending);
}

void Simulator::spi3_write_words(std::span<const uint16_t> words, uint32_t hz, When when,
                                 Ending ending) {
    const bool heard = impl_->begin_spi(Bus::Spi3, words.size(), 9 * words.size(), hz, when);
    for (const uint16_t word : words)
        impl_->take_word(word, heard);
    impl_->finish(ending);
}

void Simulator::spi3_write_packed(Bytes stream, uint32_t hz, When when, Ending ending) {
    const bool heard = impl_->begin_spi(Bus::Spi3, stream.size(), 8 * stream.size(), hz, when);
    unsigned shifter = 0;
    int bits = 0;
    for (const uint8_t byte : stream) {
        shifter = (shifter & 0xff) << 8 | byte;
        bits += 8;
        if (bits >= 9) {
            bits -= 9;
            impl_->take_word(shifter >> bits, heard);
        }
    }
    if (heard && bits != 0 && ending == Ending::Whole)
        impl_->chip.log.report(PartialWord,
                               "chip select rose " + std::to_string(bits) + " bits into a word");
    impl_->finish(ending);
}

void Simulator::set_reset(bool asserted, When when) {
    impl_->at(when);
    impl_->power.set_reset(impl_->chip, asserted);
    impl_->watch();
}

void Simulator::set_rail(Rail rail, bool on, When when) {
    impl_->at(when);
    impl_->power.set_rail(impl_->chip, rail, on);
    impl_->watch();
}

void Simulator::advance(int64_t now_ns) {
    impl_->at(now_ns);
}

void Simulator::step_scroll(uint64_t steps) {
    impl_->chip.step(steps);
    impl_->watch();
}

Picture Simulator::glass() const {
    return lit() ? impl_->chip.picture() : Picture(module().width, module().height);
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
    return impl_->on_view() == Content::Noise;
}
bool Simulator::noise_was_visible() const {
    return impl_->worst_seen == Content::Noise;
}
bool Simulator::undefined_visible() const {
    return impl_->on_view() != Content::Written;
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
    return impl_->counters;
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
    std::ostringstream text;
    for (const Violation& violation : violations())
        text << violation << '\n';
    return text.str();
}

void Simulator::clear_counters() {
    impl_->counters = {};
}
void Simulator::clear_events() {
    impl_->chip.log.events.clear();
}

void Simulator::clear_violations() {
    impl_->chip.log.violations.clear();
    impl_->chip.trust();
    impl_->worst_seen = impl_->on_view();
}

void Simulator::set_health(Health health) {
    impl_->health = health;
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
    impl_->at(when);
    impl_->chip.log.note(EventKind::BrownOut);
    impl_->chip.lose_power();
    impl_->chip.disturb(corrupt::all & ~corrupt::parser);
    impl_->after_fault();
}

void Simulator::warm_start(unsigned states, uint32_t seed) {
    if (!impl_->power.running())
        throw std::logic_error("a warm start needs VDD on and reset released");
    impl_->chip.warm_start(states, seed, impl_->power.uses_pump());
    impl_->power.inherit(impl_->chip);
}

} // namespace pmoled::sim
