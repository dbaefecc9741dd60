// SPDX-License-Identifier: GPL-2.0-only
// Fault injection: stuck bits, corrupted RAM and registers, and what a warm reboot leaves.
#include "chip.hpp"
#include "sim/simulator.hpp"

#include <stdexcept>

namespace pmoled::sim {

using enum Controller;

namespace {

// Not a standard distribution, as those give different values with different libraries.
int random_below(std::mt19937& random, int limit) {
    return static_cast<int>(random() % limit);
}

} // namespace

void Chip::stick_bit(int page, int column, int bit, bool value) {
    if (page < 0 || page >= sheet_->pages() || column < 0 || column >= sheet_->columns || bit < 0 ||
        bit > 7)
        throw std::out_of_range("no such RAM bit");
    Stuck& stuck = stuck_[static_cast<size_t>(page) * sheet_->columns +
                          (sheet_->solomon ? sheet_->columns - 1 - column : column)];
    (value ? stuck.high : stuck.low) |= 1U << bit;
    (value ? stuck.low : stuck.high) &= ~(1U << bit);
}

void Chip::corrupt_ram(uint32_t seed, int bytes) {
    std::mt19937 random(seed);
    // Each cell is hit at most once, so that no two hits cancel.
    int left = static_cast<int>(cells_.size());
    for (Cell& cell : cells_) {
        if (random_below(random, left--) < bytes) {
            cell.value ^= 1 + random_below(random, 255);
            --bytes;
        }
    }
}

void Chip::leave_mid_command(std::mt19937& random, Origin origin) {
    int arguments = 0;
    while (arguments == 0) {
        command_[0] = regs_.locked ? 0xfd : random_below(random, 256);
        arguments = argument_count(module_, command_[0]).value_or(0);
    }
    length_ = 1 + static_cast<size_t>(arguments);
    received_ = 1;
    origin_ = origin;
}

void Chip::leave_scrolling(std::mt19937& random) {
    scroll_.setup = {.columns_per_step = random_below(random, 2) != 0 ? 1 : -1,
                     .rows_per_step = random_below(random, 2),
                     .frames_per_step = sheet_->scroll_frames[4],
                     .last_page = sheet_->pages() - 1,
                     .last_column = sheet_->columns - 1};
    scroll_.active = true;
    scroll_.steps = 0;
    step(1 + random_below(random, 60));
}

void Chip::leave_windowed(std::mt19937& random) {
    if (!module_.page_mode_only && !sheet_->like_sh1106()) {
        const int modes = sheet_->solomon ? 3 : 2;
        const int other =
            (2 - static_cast<int>(regs_.mode) + 1 + random_below(random, modes - 1)) % modes;
        regs_.mode = static_cast<AddressMode>(2 - other);
    }
    if (!module_.page_mode_only && sheet_->solomon) {
        regs_.column_start = 1 + random_below(random, 60);
        regs_.column_end = regs_.column_start + random_below(random, 60);
        regs_.page_start = 1 + random_below(random, 3);
        regs_.page_end = std::min(regs_.page_start + random_below(random, 4), sheet_->pages() - 1);
    }
    column_ = regs_.column_start + random_below(random, regs_.column_end - regs_.column_start + 1);
    page_ = regs_.page_start + random_below(random, regs_.page_end - regs_.page_start + 1);
}

void Chip::corrupt_registers(uint32_t seed, unsigned groups) {
    std::mt19937 random(seed);
    // A register, the opcode that shows whether the chip has it, and the bits that can flip.
    struct Target {
        uint8_t opcode;
        uint8_t* value;
        uint8_t bits;
        bool* flag = nullptr;
    };
    const auto flag = [](uint8_t opcode, bool& value) {
        return Target{opcode, nullptr, 0, &value};
    };
    const auto corrupt_group = [&](unsigned group, std::vector<Target> targets) {
        std::erase_if(targets, [&](const Target& target) {
            return !argument_count(module_, target.opcode) || (!target.flag && target.bits == 0);
        });
        if ((groups & group) == 0 || targets.empty())
            return;
        const Target* certain = &targets[random_below(random, static_cast<int>(targets.size()))];
        for (const Target& target : targets) {
            if (&target != certain && random_below(random, 2) == 0)
                continue;
            if (target.flag) {
                *target.flag = !*target.flag;
                continue;
            }
            uint8_t flips = 0;
            while (flips == 0)
                flips = random() & target.bits;
            *target.value ^= flips;
        }
    };
    const auto bits = [](bool present, int mask) {
        return static_cast<uint8_t>(present ? mask : 0);
    };
    const uint8_t lines = sheet_->com_lines() - 1;
    const bool solomon = sheet_->solomon;

    corrupt_group(corrupt::power,
                  {flag(0xaf, regs_.display_on),
                   {0x8d, &regs_.charge_pump, pump_bit()},
                   {0xad, &regs_.supply,
                    bits(!is(SSD1305) && (!is(SSD1312) || module_.needs_internal_iref),
                         solomon ? 0x10 : 0x01)}});
    corrupt_group(corrupt::drive, {{0x81, &regs_.contrast, 0xff},
                                   {0xd5, &regs_.clock, 0xff},
                                   {0xd9, &regs_.precharge, 0xff},
                                   {0xdb, &regs_.vcomh, sheet_->vcomh_bits},
                                   {0x30, &regs_.level, bits(true, is(SH1108) ? 0x0f : 0x03)},
                                   {0xdc, &regs_.vsegm, bits(is(SH1108), 0xff)}});
    corrupt_group(corrupt::video, {flag(0xa7, regs_.inverse), flag(0xa5, regs_.all_on)});
    corrupt_group(corrupt::geometry, {flag(0xa1, regs_.seg_remap),
                                      flag(0xc8, regs_.com_reverse),
                                      {0xd3, &regs_.start_line, lines},
                                      {0xd3, &regs_.offset, lines},
                                      {0xa8, &regs_.multiplex, lines},
                                      {0xa9, &regs_.resolution, 0x03},
                                      {0xda, &regs_.com_pins, bits(true, solomon ? 0x30 : 0x10)}});
    corrupt_group(corrupt::effects, {{0x23, &regs_.fade, 0x3f},
                                     {0xd6, &regs_.zoom, 0x01},
                                     {0xd8, &regs_.colour_mode, 0x35},
                                     {0xa3, &regs_.area_rows, 0x3f}});
    corrupt_group(corrupt::lock, {flag(0xfd, regs_.locked)});
    corrupt_group(corrupt::addressing, {flag(0xe0, regs_.read_modify_write)});
    if ((groups & corrupt::addressing) != 0)
        leave_windowed(random);
    if ((groups & corrupt::scroll) != 0 && has_hw_scroll(module_.controller)) {
        if (scroll_.active)
            stop_scroll();
        else
            leave_scrolling(random);
    }
    if ((groups & corrupt::parser) != 0) {
        leave_mid_command(random, Origin::Noise);
        // The swallowed bytes leave their arguments to run as any command at all.
        groups = corrupt::all;
    }
    mark_corrupted(groups);
}

void Chip::warm_start(unsigned states, uint32_t seed, bool use_pump) {
    std::mt19937 random(seed);
    lose_power();
    if ((states & warm::lit) != 0) {
        regs_.display_on = true;
        regs_.seg_remap = regs_.com_reverse = !sheet_->transposed;
        if (!sheet_->solomon)
            regs_.supply = (regs_.supply & 0xfe) | (use_pump ? 1 : 0);
        else if (use_pump)
            regs_.charge_pump = 0x14;
        if (sheet_->solomon && module_.needs_internal_iref)
            regs_.supply |= is(SSD1312) || is(SSD1316) ? 0x10 : 0x30;
    }
    if ((states & warm::scrolling) != 0 && has_hw_scroll(module_.controller))
        leave_scrolling(random);
    if ((states & warm::windowed) != 0)
        leave_windowed(random);
    regs_.locked = (states & warm::locked) != 0 && is(SSD1309);
    regs_.read_modify_write =
        (states & warm::read_modify_write) != 0 && argument_count(module_, 0xe0);
    column_before_modify_ = random_below(random, sheet_->columns);
    if ((states & warm::mid_command) != 0)
        leave_mid_command(random, Origin::Abandoned);
}

} // namespace pmoled::sim
