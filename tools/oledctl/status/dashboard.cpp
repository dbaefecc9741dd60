// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/dashboard.hpp"

#include <algorithm>

namespace pmoled::status {
namespace {

constexpr Millis never = INT64_MAX;

Millis after(Millis now, Millis period) {
    return period ? now + period : never;
}

/// The first time after `now` that is a whole number of periods from `due`, so that nothing drifts.
Millis next_in_step(Millis due, Millis now, Millis period) {
    return due + ((now - due) / period + 1) * period;
}

} // namespace

Size layout_area(Size panel) {
    return {panel.width - (panel.width >= 96 ? 2 : 1), panel.height - 1};
}

Dashboard::Dashboard(std::vector<Item> items, Size panel, const Timing& timing, Millis now,
                     const std::string& root)
    : items_(std::move(items)), panel_(panel), timing_(timing), sensors_(root), started_at_(now),
      next_measure_(now) {
    for (const Item& item : items_)
        if (item.kind == Item::Kind::Command)
            commands_.push_back(
                std::make_unique<UserCommand>(item.argument, timing.command_interval));
    facts_.command_outputs.resize(commands_.size());
    wake(now);
}

void Dashboard::wake(Millis now) {
    asleep_ = false;
    changed_ = true;
    pages_turned_ = 0;
    next_page_ = after(now, timing_.page);
    sleep_at_ = after(now, timing_.awake);
}

void Dashboard::press(Millis now) {
    const size_t next_page = asleep_ ? 0 : pages_turned_ + 1;
    wake(now);
    pages_turned_ = next_page;
}

void Dashboard::set_addresses(const std::vector<Address>& all, Millis now) {
    const std::vector<Address> before = addresses_of(Item::Kind::Address, facts_.addresses);
    facts_.addresses = all;
    changed_ = true;
    interfaces_.clear();
    const std::vector<Address> shown = addresses_of(Item::Kind::Address, all);
    for (size_t i = 0; i < shown.size(); i++) {
        interfaces_.push_back(shown[i].interface);
        if (std::find(before.begin(), before.end(), shown[i]) == before.end()) {
            wake(now);
            // Where several addresses take turns, start with the new one.
            pages_turned_ = before.empty() ? 0 : i * page_count();
        }
    }
}

void Dashboard::measure(Millis now) {
    const bool slow_things_too = sensors_.measure(now, interfaces_);
    facts_.readings = sensors_.readings();
    if (!slow_things_too)
        return;
    facts_.disks.clear();
    for (const Item& item : items_)
        if (item.kind == Item::Kind::Disk)
            facts_.disks.push_back(disk_usage(item.argument));
}

bool Dashboard::update(Millis now) {
    const bool falls_asleep = !asleep_ && now >= sleep_at_;
    asleep_ |= falls_asleep;
    // Measuring goes on during sleep, so that the graph is whole on waking.
    if (now >= next_measure_) {
        measure(now);
        next_measure_ = next_in_step(next_measure_, now, timing_.interval);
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
    return (std::exchange(changed_, false) && !asleep_) || falls_asleep;
}

Millis Dashboard::next_due() const {
    if (asleep_)
        return next_measure_;
    const Millis next_shift = after(started_at_ + shift_step_ * timing_.shift, timing_.shift);
    return std::min({next_measure_, next_page_, next_shift, sleep_at_});
}

bool Dashboard::waits_for_commands() const {
    const auto& outputs = facts_.command_outputs;
    return std::find(outputs.begin(), outputs.end(), std::nullopt) != outputs.end();
}

Bitmap Dashboard::picture() {
    if (asleep_)
        return Bitmap(panel_);
    facts_.address_turn = pages_turned_ / page_count();
    std::vector<Tile> tiles = make_tiles(items_, facts_);
    const Size area = layout_area(panel_);
    const bool new_layout = !layout_ || !layout_->suits(tiles);
    if (new_layout)
        layout_.emplace(tiles, area);

    // The shift goes right a pixel at a time, then one down, back to the left, and up again.
    const int columns = panel_.width - area.width + 1;
    const auto place = static_cast<int>(shift_step_ % (2 * columns));
    const int y = place / columns;
    const int x = y ? 2 * columns - 1 - place : place;
    const auto page = static_cast<int>(pages_turned_ % page_count());
    if (new_layout || page != drawn_.page || shift_step_ != drawn_.shift_step) {
        drawn_ = {Bitmap(panel_), {}, page, shift_step_};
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
