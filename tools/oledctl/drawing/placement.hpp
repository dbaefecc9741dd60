// SPDX-License-Identifier: GPL-2.0-only
// Where on the panel text and show draw, and for how long.
#pragma once

#include "oledctl/cli/command.hpp"

#include <chrono>

namespace pmoled {

std::vector<Option> with_placement_options(std::vector<Option> own);

// The panel, or the part of it that --area names; drawn on for good, or with --for by a notice.
class Placement {
public:
    using Clock = std::chrono::steady_clock;

    explicit Placement(const Args& args);

    Size size() const { return size_; }
    // For a command that may have nothing to draw at first. A notice takes the panel from nobody.
    void claim();
    // The picture has the size(). A notice's time counts from its first picture.
    void draw(const Bitmap& picture);

    bool is_notice() const { return duration_.has_value(); }
    // When a notice must be looked after next, by keep_up(); the end of time for anything else.
    Clock::time_point next_check() const;
    // Brings a notice back once a later one has gone. Returns false when its time is over.
    bool keep_up();

private:
    void send(uint32_t flags);

    std::optional<std::chrono::milliseconds> duration_;
    DriverPanel panel_;
    int x_ = 0;
    int y_ = 0;
    Size size_;
    Bitmap notice_;
    std::optional<Clock::time_point> ends_at_;
    Clock::time_point sent_at_;
};

} // namespace pmoled
