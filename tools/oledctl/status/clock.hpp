// SPDX-License-Identifier: GPL-2.0-only
// The time of day, which is always in minutes after midnight by the local clock.
#pragma once

#include <string>

namespace pmoled::status {

/// This follows a change of the machine's time zone.
int time_of_day();

/// A part of each day, which may run across midnight. It is empty if it ends where it starts.
struct Hours {
    int start = 0;
    int end = 0;

    bool contains(int time) const {
        return start <= end ? time >= start && time < end : time >= start || time < end;
    }
};

/// Takes "22:30-07:00" or "23-6", or throws a usage error that names `what`.
Hours parse_hours(const std::string& text, const std::string& what);

} // namespace pmoled::status
