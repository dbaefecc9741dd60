// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/clock.hpp"

#include "oledctl/cli/error.hpp"

#include <ctime>

namespace pmoled::status {
namespace {

std::optional<int> parse_time_of_day(const std::string& text) {
    if (text == "24" || text == "24:00")
        return 24 * 60;
    tm time{};
    const char* rest = strptime(text.c_str(), text.size() > 2 ? "%H:%M" : "%H", &time);
    return rest && !*rest ? std::optional(time.tm_hour * 60 + time.tm_min) : std::nullopt;
}

} // namespace

int time_of_day() {
    // Without this call, localtime_r() would keep the zone that it first saw.
    tzset();
    const time_t now = time(nullptr);
    tm local{};
    localtime_r(&now, &local);
    return local.tm_hour * 60 + local.tm_min;
}

Hours parse_hours(const std::string& text, const std::string& what) {
    const size_t dash = text.find('-');
    const auto start = parse_time_of_day(text.substr(0, dash));
    const auto end = parse_time_of_day(dash == text.npos ? "" : text.substr(dash + 1));
    if (!start || !end || *start == *end)
        throw UsageError(what + " must be two different times of day, such as 22:30-07:00, not '" +
                         text + "'");
    return {*start, *end};
}

} // namespace pmoled::status
