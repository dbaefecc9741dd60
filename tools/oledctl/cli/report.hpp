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

struct NamedDirection {
    std::string_view name;
    Direction direction;
    int dx;
    int dy;
};
inline constexpr NamedDirection directions[] = {
    {"left", Direction::Left, -1, 0},
    {"right", Direction::Right, 1, 0},
    {"up", Direction::Up, 0, -1},
    {"down", Direction::Down, 0, 1},
    {"up-left", Direction::UpLeft, -1, -1},
    {"up-right", Direction::UpRight, 1, -1},
    {"down-left", Direction::DownLeft, -1, 1},
    {"down-right", Direction::DownRight, 1, 1},
};
/// Null if both are 0.
const NamedDirection* direction_of(int dx, int dy);

/// Prints rows of text in columns.
void print_table(const std::vector<std::vector<std::string>>& rows);

} // namespace pmoled
