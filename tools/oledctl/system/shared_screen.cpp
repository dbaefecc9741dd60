// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/shared_screen.hpp"

#include "common/card.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// How long to keep off the panel after a program has left it, as a script may start another.
constexpr SharedScreen::Millis pause_after_program = 2000;

} // namespace

SharedScreen::SharedScreen(Panel panel, Millis return_after, uint32_t flags)
    : panel_(std::move(panel)), return_after_(return_after), flags_(flags),
      picture_(panel_.size()) {
    pictures_left_ = ask().pictures_left;
}

drm_pmoled_cover SharedScreen::ask() const {
    return card_ioctl(panel_.fd(), DRM_IOCTL_PMOLED_COVER, drm_pmoled_cover{},
                      "see what is on show");
}

drm_pmoled_cover SharedScreen::send_picture(uint32_t flags) {
    drm_pmoled_cover cover{};
    cover.flags = flags | flags_;
    cover.size = picture_.bytes().size();
    cover.data = reinterpret_cast<uintptr_t>(picture_.bytes().data());
    cover = card_ioctl(panel_.fd(), DRM_IOCTL_PMOLED_COVER, cover, "show the picture");
    unsent_ = false;
    return cover;
}

/// Goes to the state that the driver's answer calls for, and puts off the return if need be.
void SharedScreen::follow(const drm_pmoled_cover& answer, Millis now) {
    const bool picture_was_left = answer.pictures_left != pictures_left_;
    pictures_left_ = answer.pictures_left;
    if (answer.result == DRM_PMOLED_COVER_SHOWN) {
        state_ = State::OnShow;
        return;
    }
    if (picture_was_left || answer.result == DRM_PMOLED_COVER_BUSY_HOLDING)
        return_at_ = now + return_after_;
    else if (state_ == State::OnShow || answer.result == DRM_PMOLED_COVER_BUSY)
        return_at_ = std::max(return_at_, now + std::min(pause_after_program, return_after_));
    state_ = State::GivingWay;
}

void SharedScreen::update(Millis now) {
    switch (state_) {
    case State::Starting:
        follow(send_picture(DRM_PMOLED_COVER_BEGIN), now);
        break;
    case State::OnShow:
        follow(unsent_ ? send_picture(0) : ask(), now);
        break;
    case State::GivingWay:
        follow(ask(), now);
        if (now >= return_at_)
            follow(send_picture(DRM_PMOLED_COVER_BEGIN), now);
        break;
    }
}

void SharedScreen::set_picture(Bitmap picture) {
    unsent_ |= picture != picture_;
    picture_ = std::move(picture);
}

void SharedScreen::stop_waiting() {
    // What was drawn since the last update must not start another wait.
    pictures_left_ = ask().pictures_left;
    return_at_ = 0;
}

} // namespace pmoled
