// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/placement.hpp"

#include "common/notice.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/drawing/picture_options.hpp"

namespace pmoled {
namespace {

constexpr std::chrono::milliseconds notice_check_period(250);

std::optional<std::chrono::milliseconds> parse_notice_time(const Args& args) {
    if (const auto word = args.value("for"))
        return std::chrono::milliseconds(
            parse_duration(*word, "--for", DRM_PMOLED_MIN_PERIOD_MS, DRM_PMOLED_MAX_PERIOD_MS));
    return std::nullopt;
}

} // namespace

std::vector<Option> with_placement_options(std::vector<Option> own) {
    own.insert(own.end(),
               {{"area", 0, "WxH+X+Y", "draw only in that rectangle, and leave the rest"},
                {"for", 0, "TIME", "as a notice, over any program, for that time"}});
    return own;
}

Placement::Placement(const Args& args)
    : duration_(parse_notice_time(args)), panel_(args.panel()), size_(panel_.size()) {
    const auto area = args.value("area");
    if (!area)
        return;
    const std::vector<std::string> parts = split(*area, '+');
    if (parts.size() != 3)
        throw UsageError("--area must be WIDTHxHEIGHT+X+Y, such as 32x16+0+48, not '" + *area +
                         "'");
    size_ = parse_size(parts[0], "--area");
    x_ = static_cast<int>(parse_number(parts[1], "the X of --area", 0, panel_.width() - 1));
    y_ = static_cast<int>(parse_number(parts[2], "the Y of --area", 0, panel_.height() - 1));
    if (x_ + size_.width > panel_.width() || y_ + size_.height > panel_.height())
        throw UsageError("--area " + *area + " reaches past the panel, which is " +
                         std::to_string(panel_.width()) + "x" + std::to_string(panel_.height()));
}

void Placement::claim() {
    if (!duration_)
        panel_.claim();
}

void Placement::draw(const Bitmap& picture) {
    if (!duration_)
        return size_ == panel_.size() ? panel_.draw(picture) : panel_.draw_at(picture, x_, y_);
    notice_ = picture;
    if (ends_at_)
        return send(0);
    ends_at_ = Clock::now() + *duration_;
    send(DRM_PMOLED_COVER_BEGIN);
    panel_.warn_if_dark();
}

// The driver ends the notice in time if this process is stopped, and at once if it is killed.
void Placement::send(uint32_t flags) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(*ends_at_ - Clock::now());
    send_notice(panel_, notice_, x_, y_, std::max(left, {}), DRM_PMOLED_COVER_WHILE_OPEN | flags);
    sent_at_ = Clock::now();
}

Placement::Clock::time_point Placement::next_check() const {
    return ends_at_ ? std::min(*ends_at_, sent_at_ + notice_check_period)
                    : Clock::time_point::max();
}

bool Placement::keep_up() {
    if (ends_at_ && Clock::now() >= *ends_at_)
        return false;
    if (Clock::now() >= next_check())
        send(0);
    return true;
}

} // namespace pmoled
