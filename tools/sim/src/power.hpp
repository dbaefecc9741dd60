// SPDX-License-Identifier: GPL-2.0-only
// The rails and the reset line, and the order in which the module sheets want them.
#pragma once

#include "chip.hpp"

namespace pmoled::sim {

class Power {
public:
    Power(const Board& board, const Chip& chip);

    bool rail_on(Rail rail) const;
    bool in_reset() const { return in_reset_; }
    bool running() const { return rail_on(Rail::Vdd) && !in_reset_; }
    bool pump_on() const { return pump_on_; }
    bool uses_pump() const { return uses_pump_; }
    bool lit(const Chip& chip) const;
    // Still showing what an earlier boot left.
    bool lit_by_earlier_boot() const { return lit_by_earlier_boot_; }

    void set_rail(Chip& chip, Rail rail, bool on);
    void set_reset(Chip& chip, bool asserted);
    // Reports a message that comes unpowered or in reset. Returns whether the chip receives it.
    bool accept_message(Chip& chip);
    // Logs and checks a change of the pump or of display on/off. Returns whether there was one.
    bool sync_with_chip(Chip& chip, bool commanded);
    // After a fault the driver cannot know the state, so the power order is not checked until
    // the next reset, VDD on or successful display on.
    void suspend_checks() { checks_suspended_ = true; }
    void adopt_warm_start(Chip& chip);

private:
    Supply supply(Rail rail) const;
    Rail panel_rail() const { return uses_pump_ ? Rail::Vbat : Rail::Vcc; }
    bool supplied() const;
    void check(Chip& chip, bool condition, ViolationKind kind, std::string_view text) const;
    void check_wait(Chip& chip, When since, int64_t ns, ViolationKind kind,
                    std::string_view text) const;
    void check_reset_and_cleared(Chip& chip, const std::string& step) const;
    void check_vdd_settled(Chip& chip) const;
    void switch_vdd(Chip& chip, bool on);
    void switch_panel_rail(Chip& chip, bool on);
    void check_display_on(Chip& chip);

    Board board_;
    bool uses_pump_;
    std::array<bool, 3> switches_{};
    bool in_reset_ = false;
    bool pump_on_ = false;
    bool display_on_ = false;

    bool reset_due_;
    bool had_panel_supply_ = false; // the glass may have had its high voltage since VDD came
    bool lit_since_reset_ = false;
    bool checks_suspended_ = false;
    bool lit_by_earlier_boot_ = false;
    When vdd_on_at_;
    When reset_low_at_;
    When reset_high_at_;
    When supply_on_at_;
    When supply_off_at_;
};

} // namespace pmoled::sim
