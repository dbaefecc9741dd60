// SPDX-License-Identifier: GPL-2.0-only
#include "power.hpp"

namespace pmoled::sim {

using enum ViolationKind;

namespace {

constexpr int64_t us = 1000;
constexpr int64_t ms = 1000 * us;

} // namespace

Power::Power(const Board& board, const Chip& chip)
    : board_(board), uses_pump_(has_pump(chip.module().controller) && board.vcc == Supply::Absent),
      reset_due_(board.reset_line) {
    pump_on_ = running() && chip.pump_enabled();
}

Supply Power::supply(Rail rail) const {
    return rail == Rail::Vdd ? board_.vdd : rail == Rail::Vbat ? board_.vbat : board_.vcc;
}

bool Power::rail_on(Rail rail) const {
    if (supply(rail) == Supply::Switched)
        return switches_[static_cast<size_t>(rail)];
    return supply(rail) == Supply::AlwaysOn || rail == Rail::Vdd;
}

bool Power::supplied() const {
    return (supply(panel_rail()) == Supply::Absent || rail_on(panel_rail())) &&
           (pump_on_ || !uses_pump_);
}

bool Power::lit(const Chip& chip) const {
    return display_on_ && supplied() &&
           (!chip.module().needs_internal_iref || (chip.registers().supply & 0x10) != 0);
}

void Power::check(Chip& chip, bool condition, ViolationKind kind, std::string_view text) const {
    if (!condition && !checks_suspended_)
        chip.log.report(kind, std::string(text));
}

void Power::check_wait(Chip& chip, When since, int64_t ns, ViolationKind kind,
                       std::string_view text) const {
    const When now = chip.log.now;
    if (now && since && *now - *since < ns)
        check(chip, false, kind,
              std::string(text) + ": " + std::to_string((*now - *since) / us) + " us of the " +
                  std::to_string(ns / us) + " needed");
}

void Power::check_reset_and_cleared(Chip& chip, const std::string& step) const {
    check(chip, !reset_due_, PowerOrder, step + " before a reset");
    check(chip, chip.all_ram_written(), RamNotCleared, step + " before all RAM was written");
}

void Power::check_vdd_settled(Chip& chip) const {
    if (chip.module().controller == Controller::SSD1315)
        check_wait(chip, vdd_on_at_, 20 * ms, PowerWait, "wait after VDD on");
}

void Power::set_rail(Chip& chip, Rail rail, bool on) {
    if (supply(rail) != Supply::Switched || rail_on(rail) == on)
        return;
    constexpr std::array ons{EventKind::VddOn, EventKind::VbatOn, EventKind::VccOn};
    constexpr std::array offs{EventKind::VddOff, EventKind::VbatOff, EventKind::VccOff};
    const auto index = static_cast<size_t>(rail);
    switches_[index] = on;
    chip.log.add_event(on ? ons[index] : offs[index]);
    if (rail == Rail::Vdd)
        switch_vdd(chip, on);
    else if (rail == panel_rail())
        switch_panel_rail(chip, on);
}

void Power::switch_vdd(Chip& chip, bool on) {
    if (on) {
        checks_suspended_ = false;
        reset_due_ = board_.reset_line;
        vdd_on_at_ = reset_low_at_ = chip.log.now;
    } else if (had_panel_supply_) {
        const bool rail_up = supply(panel_rail()) == Supply::Switched && rail_on(panel_rail());
        const bool pump_up = uses_pump_ && pump_on_ && lit_since_reset_;
        check(chip, !display_on_, PowerOrder, "VDD off before display off");
        check(chip, !pump_up, PowerOrder, "VDD off before pump off");
        check(chip, !rail_up, PowerOrder, "VDD off before panel supply off");
        check_wait(chip, supply_off_at_, chip.sheet().power_off_ms * ms, PowerWait,
                   "wait before VDD off");
    }
    chip.lose_power();
    sync_with_chip(chip, false);
    had_panel_supply_ = lit_since_reset_ = false;
    supply_off_at_.reset();
}

void Power::switch_panel_rail(Chip& chip, bool on) {
    if (!on) {
        check(chip, !display_on_ || lit_by_earlier_boot_, PowerOrder,
              "panel supply off before display off");
        if (uses_pump_ && chip.module().controller == Controller::SSD1316)
            check_wait(chip, supply_off_at_, chip.sheet().power_off_ms * ms, PowerWait,
                       "wait before VBAT off");
        supply_off_at_ = chip.log.now;
        return;
    }
    check(chip, rail_on(Rail::Vdd), PowerOrder, "panel supply on before VDD");
    check(chip, !display_on_ || lit_by_earlier_boot_, PowerOrder,
          "panel supply on after display on");
    if (rail_on(Rail::Vdd))
        check_reset_and_cleared(chip, "panel supply on");
    supply_on_at_ = chip.log.now;
    had_panel_supply_ = true;
}

void Power::set_reset(Chip& chip, bool asserted) {
    if (!board_.reset_line || asserted == in_reset_)
        return;
    in_reset_ = asserted;
    chip.log.add_event(asserted ? EventKind::ResetAsserted : EventKind::ResetReleased);
    if (!rail_on(Rail::Vdd))
        return;
    if (asserted) {
        reset_low_at_ = chip.log.now;
        lit_since_reset_ = false;
        chip.reset();
    } else {
        checks_suspended_ = reset_due_ = false;
        reset_high_at_ = chip.log.now;
        check_wait(chip, reset_low_at_, chip.sheet().reset_low_us * us, ShortReset, "reset pulse");
        check_vdd_settled(chip);
    }
    sync_with_chip(chip, false);
}

bool Power::accept_message(Chip& chip) {
    if (!rail_on(Rail::Vdd)) {
        chip.log.report(TrafficUnpowered, "traffic while VDD is off");
        return false;
    }
    if (in_reset_) {
        chip.log.report(TrafficInReset, "traffic while reset is asserted");
        return false;
    }
    if (!chip.sheet().solomon)
        check_wait(chip, reset_high_at_, 2 * us, TrafficInReset, "wait after reset");
    check_vdd_settled(chip);
    return true;
}

void Power::check_display_on(Chip& chip) {
    check_reset_and_cleared(chip, "display on");
    check(chip, supplied(), PowerOrder, "display on with no panel supply");
    const bool conflict = board_.vcc != Supply::Absent && pump_on_;
    check(chip, !conflict, PowerOrder,
          "display on with the chip's converter working against an external supply");
    if (supplied())
        check_wait(chip, supply_on_at_, 100 * ms, PowerWait, "wait before display on");
    if (lit(chip) && !conflict)
        checks_suspended_ = false;
}

bool Power::sync_with_chip(Chip& chip, bool commanded) {
    const bool pump = running() && chip.pump_enabled();
    const bool display = running() && chip.registers().display_on;
    if (pump == pump_on_ && display == display_on_)
        return false;

    if (pump != pump_on_) {
        pump_on_ = pump;
        chip.log.add_event(pump ? EventKind::PumpOn : EventKind::PumpOff);
        if (commanded && chip.sheet().solomon) // the SH chips have a rule of their own for AD
            check(chip, !display_on_ || lit_by_earlier_boot_, PowerOrder,
                  "pump switched while the display is on");
        if (uses_pump_ && pump)
            supply_on_at_ = chip.log.now;
        else if (uses_pump_ && commanded)
            supply_off_at_ = chip.log.now;
    }
    if (display != display_on_) {
        display_on_ = display;
        chip.log.add_event(display ? EventKind::DisplayOn : EventKind::DisplayOff);
        if (display) {
            had_panel_supply_ = lit_since_reset_ = true;
            if (commanded)
                check_display_on(chip);
        } else {
            lit_by_earlier_boot_ = false;
            supply_off_at_ = chip.log.now;
        }
    }
    return true;
}

void Power::adopt_warm_start(Chip& chip) {
    sync_with_chip(chip, false);
    lit_by_earlier_boot_ = display_on_;
    reset_due_ = false;
    vdd_on_at_ = supply_on_at_ = std::nullopt;
}

} // namespace pmoled::sim
