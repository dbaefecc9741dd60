// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/dashboard.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

constexpr Millis never = INT64_MAX;
/// How long the screen stays lit in the dark hours, if no time to stay awake is set.
constexpr Millis awake_in_the_dark = 60000;

Millis after(Millis now, Millis period) {
    return period ? now + period : never;
}

/// The first time after `now` that is a whole number of periods from `due`, so that nothing drifts.
Millis next_in_step(Millis due, Millis now, Millis period) {
    return due + ((now - due) / period + 1) * period;
}

std::vector<std::string> disk_paths(const std::vector<Item>& items) {
    std::vector<std::string> paths;
    for (const Item& item : items)
        if (item.kind == Item::Kind::Disk)
            paths.push_back(item.argument);
    return paths;
}

/// Whether there are `address` items, and each of them names an interface.
bool names_its_interfaces(const std::vector<Item>& items) {
    bool named = false;
    for (const Item& item : items) {
        if (item.kind == Item::Kind::Address && item.argument.empty())
            return false;
        named |= item.kind == Item::Kind::Address;
    }
    return named;
}

bool contains(const auto& list, const auto& entry) {
    return std::find(list.begin(), list.end(), entry) != list.end();
}

} // namespace

Dashboard::Dashboard(std::vector<Item> items, Glass glass, const Timing& timing, Millis now,
                     const std::string& root)
    : items_(std::move(items)), glass_(glass), timing_(timing),
      sensors_(root, disk_paths(items_)), facts_{.readings = sensors_.readings(),
                                                 .addresses_are_known = false},
      started_at_(now), next_measure_(now) {
    for (const Item& item : items_)
        if (item.kind == Item::Kind::Command)
            commands_.push_back(
                std::make_unique<UserCommand>(item.argument, timing.command_interval));
    facts_.command_outputs.resize(commands_.size());
    wake(now);
}

void Dashboard::wake(Millis now) {
    changed_ = true;
    pages_turned_ = 0;
    next_page_ = after(now, timing_.page);
    sleep_at_ = after(now, timing_.awake);
}

void Dashboard::press(Millis now) {
    const size_t next_page = asleep_ ? 0 : pages_turned_ + 1;
    wake(now);
    dark_sleep_at_ = now + (timing_.awake ? timing_.awake : awake_in_the_dark);
    asleep_ = false;
    pages_turned_ = next_page;
}

Millis Dashboard::sleep_at() const {
    return timing_.dark.contains(facts_.time_of_day) ? dark_sleep_at_ : sleep_at_;
}

void Dashboard::set_time_of_day(int time) {
    changed_ |= std::exchange(facts_.time_of_day, time) != time;
}

// Returns a list for each `address` item. With no such item, it is as if there were a plain one.
std::vector<std::vector<Address>> Dashboard::shown_addresses() const {
    std::vector<std::vector<Address>> lists;
    for (const Item& item : items_)
        if (item.kind == Item::Kind::Address)
            lists.push_back(addresses_of(item, facts_.addresses));
    if (lists.empty())
        lists.push_back(addresses_of({Item::Kind::Address}, facts_.addresses));
    return lists;
}

void Dashboard::set_addresses(const std::vector<Address>& all, Millis now) {
    std::vector<std::string> before;
    for (const std::vector<Address>& list : shown_addresses())
        for (const Address& address : list)
            before.push_back(address.text);
    facts_.addresses = all;
    facts_.addresses_are_known = true;
    changed_ = true;
    std::vector<Address> shown;
    for (const std::vector<Address>& list : shown_addresses()) {
        shown.insert(shown.end(), list.begin(), list.end());
        for (size_t i = 0; i < list.size(); i++) {
            if (!contains(before, list[i].text)) {
                wake(now);
                // Where several addresses take turns, start with the new one.
                pages_turned_ = before.empty() ? 0 : i * page_count();
            }
        }
    }
    traffic_ = traffic_sum(shown, all, names_its_interfaces(items_));
}

bool Dashboard::update(Millis now) {
    const bool was_asleep = std::exchange(asleep_, now >= sleep_at());
    // Measuring goes on during sleep, so that the graph is whole on waking.
    if (now >= next_measure_) {
        sensors_.measure(now, traffic_);
        next_measure_ = next_in_step(next_measure_, now, timing_.interval);
    }
    if (sensors_.collect(now)) {
        facts_.readings = sensors_.readings();
        changed_ = true;
    }
    for (size_t i = 0; i < commands_.size(); i++) {
        if (commands_[i]->update(now, !asleep_)) {
            facts_.command_outputs[i] = commands_[i]->output();
            changed_ = true;
        }
    }
    if (now >= next_page_) {
        pages_turned_++;
        next_page_ = next_in_step(next_page_, now, timing_.page);
        changed_ = true;
    }
    if (const Millis step = timing_.shift ? (now - started_at_) / timing_.shift : 0;
        std::exchange(shift_step_, step) != step)
        changed_ = true;
    return (std::exchange(changed_, false) && !asleep_) || asleep_ != was_asleep;
}

Millis Dashboard::next_due() const {
    if (asleep_)
        return next_measure_;
    const Millis next_shift = after(started_at_ + shift_step_ * timing_.shift, timing_.shift);
    return std::min({next_measure_, next_page_, next_shift, sleep_at()});
}

bool Dashboard::is_waiting() const {
    return sensors_.is_awaited() || contains(facts_.command_outputs, std::nullopt);
}

Bitmap Dashboard::picture() {
    if (asleep_)
        return Bitmap(glass_.size);
    facts_.address_turn = pages_turned_ / page_count();
    std::vector<Tile> tiles = make_tiles(items_, facts_);
    const bool new_layout = !layout_ || !layout_->suits(tiles);
    if (new_layout)
        layout_.emplace(tiles, glass_);

    // The shift goes right a pixel at a time, then one down, back to the left, and up again.
    const int columns = glass_.size.width - layout_->area().width + 1;
    const int rows = glass_.size.height - layout_->area().height + 1;
    const auto place = static_cast<int>(shift_step_ % (rows * columns));
    const int y = place / columns;
    const int x = y ? 2 * columns - 1 - place : place;
    const auto page = static_cast<int>(pages_turned_ % page_count());
    if (new_layout || page != drawn_.page || shift_step_ != drawn_.shift_step) {
        drawn_ = {Bitmap(glass_.size), {}, page, shift_step_};
        layout_->draw(drawn_.picture, x, y, tiles, page);
    } else {
        layout_->redraw(drawn_.picture, x, y, drawn_.tiles, tiles, page);
    }
    drawn_.tiles = std::move(tiles);
    return drawn_.picture;
}

Bitmap Dashboard::still_picture() {
    facts_.readings.cpu_history.clear();
    return picture();
}

} // namespace pmoled::status
