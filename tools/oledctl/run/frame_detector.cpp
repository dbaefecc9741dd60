// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/frame_detector.hpp"

#include <algorithm>

namespace pmoled::emulation {

void FrameDetector::set_visible(std::vector<bool> visible) {
    if (visible == visible_)
        return;
    visible_ = std::move(visible);
    visible_count_ = std::count(visible_.begin(), visible_.end(), true);
    last_whole_order_.clear();
    begin_frame();
}

void FrameDetector::begin_frame() {
    written_.assign(visible_.size(), false);
    order_.clear();
    repeats_last_frame_ = true;
}

bool FrameDetector::add_write(int address, Time now) {
    last_write_ = now;
    if (!visible_[address])
        return false;

    bool show_first = whole_frame_unshown_;
    const bool is_usual_start = !last_whole_order_.empty() && address == last_whole_order_[0];
    if (written_[address] || (is_usual_start && !order_.empty())) {
        show_first = first_unshown_write_ && now - *first_unshown_write_ >= shortest_part;
        if (is_mid_frame())
            trusts_repeats_ = false;
        last_frame_was_whole_ = false;
        begin_frame();
    }
    whole_frame_unshown_ = false;
    if (show_first || !first_unshown_write_)
        first_unshown_write_ = now;

    if (!last_whole_order_.empty() && last_whole_order_[order_.size()] != address)
        repeats_last_frame_ = false;
    written_[address] = true;
    order_.push_back(address);
    if (order_.size() == visible_count_) {
        whole_frame_unshown_ = true;
        trusts_repeats_ = trusts_repeats_ || last_frame_was_whole_;
        last_frame_was_whole_ = true;
        last_whole_order_.swap(order_);
        begin_frame();
    }
    return show_first;
}

std::optional<Time> FrameDetector::deadline() const {
    if (!first_unshown_write_)
        return std::nullopt;
    if (whole_frame_unshown_)
        return last_write_;
    if (expects_whole_frame())
        return last_write_ + long_pause;
    return std::min(last_write_ + short_pause, *first_unshown_write_ + longest_part);
}

bool FrameDetector::is_mid_frame() const {
    return first_unshown_write_ && !whole_frame_unshown_ && expects_whole_frame();
}

void FrameDetector::mark_shown() {
    if (is_mid_frame())
        trusts_repeats_ = false;
    whole_frame_unshown_ = false;
    first_unshown_write_.reset();
}

void FrameDetector::postpone(Time delay) {
    last_write_ += delay;
    if (first_unshown_write_)
        *first_unshown_write_ += delay;
}

} // namespace pmoled::emulation
