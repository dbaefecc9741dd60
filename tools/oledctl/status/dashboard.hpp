// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/clock.hpp"
#include "oledctl/status/items.hpp"
#include "oledctl/status/layout.hpp"
#include "oledctl/status/user_command.hpp"

namespace pmoled::status {

struct Timing {
    Millis interval = 1000;
    Millis command_interval = 10000;
    /// How long until the next page, the next shift and sleep. For each of them, 0 means never.
    Millis page = 5000;
    Millis shift = 120000;
    Millis awake = 0;
    /// In these hours the screen sleeps unless press() has woken it.
    Hours dark = {};
};

/// What the status screen shows at each moment. It has no clock and no panel of its own.
class Dashboard {
public:
    /// `root` goes before the paths in /proc and /sys.
    Dashboard(std::vector<Item> items, Glass glass, const Timing& timing, Millis now,
              const std::string& root = "");

    /// Measures, runs commands and turns pages, as far as they are due.
    /// Returns whether the picture may have changed.
    bool update(Millis now);
    /// An address that was not on the screen before wakes it.
    void set_addresses(const std::vector<Address>& all, Millis now);
    /// The clock and the dark hours go by this.
    void set_time_of_day(int time);
    /// The button or the signal: wakes the screen, or if it is awake turns the page.
    void press(Millis now);

    /// The picture is all dark while the screen sleeps.
    Bitmap picture();
    /// The picture for --once, which leaves out the graph, as there is no history to show.
    Bitmap still_picture();
    /// The number of pages in the layout of the last picture().
    int page_count() const { return layout_ ? layout_->page_count() : 1; }
    /// Whether a command has yet to give its first output, or a sensor to answer.
    bool is_waiting() const;
    /// When update() next has something to do, apart from collecting answers.
    Millis next_due() const;

private:
    void wake(Millis now);
    Millis sleep_at() const;
    std::vector<std::vector<Address>> shown_addresses() const;

    std::vector<Item> items_;
    Glass glass_;
    Timing timing_;
    Sensors sensors_;
    std::vector<std::unique_ptr<UserCommand>> commands_;
    TrafficSum traffic_ = std::vector<TrafficTerm>();
    Facts facts_;
    std::optional<Layout> layout_;
    /// The last picture, and what it was made from.
    struct {
        Bitmap picture;
        std::vector<Tile> tiles;
        int page = 0;
        Millis shift_step = 0;
    } drawn_;

    Millis started_at_, next_measure_, next_page_ = 0;
    /// When the screen goes to sleep outside the dark hours, and within them.
    Millis sleep_at_ = 0, dark_sleep_at_ = 0;
    size_t pages_turned_ = 0;
    Millis shift_step_ = 0;
    bool asleep_ = false;
    bool changed_ = true;
};

} // namespace pmoled::status
