// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/report.hpp"

#include "oledctl/cli/parse.hpp"

#include <cstdio>

namespace pmoled {
namespace {

std::string direction_name(const drm_pmoled_scroll& scroll) {
    const NamedDirection* found = direction_of(scroll.dx, scroll.dy);
    return std::string(found ? found->name : "stop");
}

std::string scroller_name(const drm_pmoled_scroll& scroll) {
    return word_for(scroll.scroller, {"none", "driver", "chip"});
}

std::string span_text(uint32_t first, uint32_t count) {
    return std::to_string(first) + "-" + (count ? std::to_string(first + count - 1) : "end");
}

/// In UTF-8, every byte but a continuation byte starts a character.
size_t character_count(const std::string& text) {
    size_t width = 0;
    for (const char byte : text)
        width += (byte & 0xc0) != 0x80;
    return width;
}

} // namespace

const NamedDirection* direction_of(int dx, int dy) {
    for (const NamedDirection& each : directions)
        if (each.dx == dx && each.dy == dy)
            return &each;
    return nullptr;
}

std::string word_for(uint32_t number, const std::vector<std::string_view>& words) {
    return std::string(number < words.size() ? words[number] : "unknown");
}

std::string bus_name(const drm_pmoled_info& info) {
    return word_for(info.bus, {"i2c", "spi", "spi3"});
}

std::string size_text(uint32_t width, uint32_t height) {
    return std::to_string(width) + "x" + std::to_string(height);
}

std::string state_name(const drm_pmoled_info& info) {
    if (info.state & DRM_PMOLED_STATE_LOST)
        return "lost";
    if (info.state & DRM_PMOLED_STATE_PATTERN)
        return "testing";
    if (info.state & DRM_PMOLED_STATE_IDLE_BLANK)
        return "blanked";
    if (!(info.state & DRM_PMOLED_STATE_ON))
        return "off";
    return info.state & DRM_PMOLED_STATE_IDLE_DIM ? "dimmed" : "on";
}

std::string scroll_text(const drm_pmoled_scroll& scroll) {
    if (!scroll.dx && !scroll.dy)
        return "stopped";
    const bool nominal = scroll.scroller == DRM_PMOLED_SCROLLER_CHIP;
    const uint32_t speed = nominal ? (scroll.actual_speed + 50) / 100 * 100 : scroll.actual_speed;
    return direction_name(scroll) + " at " + (nominal ? "about " : "") + format_thousandths(speed) +
           " pixels/s, by the " + scroller_name(scroll) + ", columns " +
           span_text(scroll.x, scroll.width) + ", rows " + span_text(scroll.y, scroll.height);
}

Json scroll_json(const drm_pmoled_scroll& scroll) {
    return Json::object({
        {"direction", direction_name(scroll)},
        {"scroller", scroller_name(scroll)},
        {"speed", scroll.speed / 1000.0},
        {"actual_speed", scroll.actual_speed / 1000.0},
        {"x", scroll.x},
        {"y", scroll.y},
        {"width", scroll.width},
        {"height", scroll.height},
    });
}

Json identity_json(const drm_pmoled_info& info, const std::string& card, const std::string& fb) {
    return Json::object({
        {"name", info.label[0] ? info.label : info.device},
        {"label", Json::optional(info.label)},
        {"device", info.device},
        {"panel", info.panel},
        {"controller", info.controller},
        {"bus", bus_name(info)},
        {"width", info.width},
        {"height", info.height},
        {"card", Json::optional(card)},
        {"fb", Json::optional(fb)},
        {"state", state_name(info)},
    });
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
    std::vector<size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t i = 0; i + 1 < row.size(); i++)
            widths[i] = std::max(widths[i], character_count(row[i]));
    }
    for (const auto& row : rows) {
        std::string line;
        for (size_t i = 0; i < row.size(); i++)
            line += (i ? std::string(widths[i - 1] - character_count(row[i - 1]) + 2, ' ') : "") +
                    row[i];
        line.erase(line.find_last_not_of(' ') + 1);
        std::puts(line.c_str());
    }
}

} // namespace pmoled
