// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/command.hpp"
#include "oledctl/cli/json.hpp"

// The words and shapes that the commands which report have in common.
namespace pmoled {

using SettingField = uint32_t drm_pmoled_settings::*;

inline constexpr Option json_option{"json", 'j', nullptr, "print JSON"};

/// By DRM_PMOLED_CONVERT_*.
inline const std::vector<std::string_view> conversion_names{"brightest", "luma", "dither"};

/// The word for a number from the driver, which may be newer than this program.
std::string word_for(uint32_t number, const std::vector<std::string_view>& words);

std::string bus_name(const drm_pmoled_info& info);
std::string size_text(uint32_t width, uint32_t height);
/// One word: lost, testing, blanked, dimmed, on or off.
std::string state_name(const drm_pmoled_info& info);
std::string scroll_text(const drm_pmoled_scroll& scroll);
Json scroll_json(const drm_pmoled_scroll& scroll);
/// What tells one panel from another.
Json identity_json(const drm_pmoled_info& info, const std::string& card, const std::string& fb);

struct Direction {
    std::string_view name;
    int dx;
    int dy;
};
inline constexpr Direction directions[] = {
    {"left", -1, 0},      {"right", 1, 0},      {"up", 0, -1},
    {"down", 0, 1},       {"up-left", -1, -1},  {"up-right", 1, -1},
    {"down-left", -1, 1}, {"down-right", 1, 1}, {"stop", 0, 0},
};

/// Prints rows of text in columns.
void print_table(const std::vector<std::vector<std::string>>& rows);

/// The whole of a command that prints one on/off setting, or changes it.
Exit run_switch(const Args& args, const char* name, uint32_t mask, SettingField field);

} // namespace pmoled
