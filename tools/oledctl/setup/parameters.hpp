// SPDX-License-Identifier: GPL-2.0-only
// The parameters that say how a panel is wired. The others are in the driver's
// core/tables/config.c.
#pragma once

namespace pmoled {

enum class WiringValue { Switch, Number, Choice, Text };

struct WiringParameter {
    const char* name;
    bool on_i2c;
    bool on_spi;
    WiringValue kind;
    unsigned long min = 0;
    unsigned long max = 0;
    /// The values of a Choice, with spaces between them.
    const char* choices = nullptr;
};

inline constexpr WiringParameter wiring_parameters[] = {
    {"panel", true, true, WiringValue::Text},
    {"label", true, true, WiringValue::Text},
    {"bus", true, false, WiringValue::Choice, 0, 0, "0 1 2 3 4 5 6 10 11 gpio"},
    {"bus", false, true, WiringValue::Choice, 0, 0, "0 1 2 3 4 5 6"},
    {"i2c_path", true, false, WiringValue::Text},
    {"supply_id", true, false, WiringValue::Number, 0, 0xffffffff},
    {"address", true, false, WiringValue::Number, 0x3c, 0x3d},
    {"cs", false, true, WiringValue::Number, 0, 2},
    {"speed", true, true, WiringValue::Number, 1000, 125000000},
    {"reset_pin", true, true, WiringValue::Number, 0, 53},
    {"dc_pin", false, true, WiringValue::Number, 0, 53},
    {"no_reset", false, true, WiringValue::Switch},
    {"3wire", false, true, WiringValue::Switch},
    {"ext_vcc", true, true, WiringValue::Switch},
};

/// Settings of "oledctl setup" that go into the line for the bus, not into the panel's.
inline constexpr const char* bus_setting_names[] = {"sda", "scl", "mux", "mux_chip", "channel"};

/// Other words that people use.
inline constexpr struct {
    const char* typed;
    const char* name;
} parameter_aliases[] = {
    {"addr", "address"},  {"rotation", "rotate"}, {"reset", "reset_pin"},
    {"rst", "reset_pin"}, {"res", "reset_pin"},   {"dc", "dc_pin"},
};

} // namespace pmoled
