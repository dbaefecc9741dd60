// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/shared_screen.hpp"

#include <algorithm>

#include <xf86drm.h>

namespace pmoled::status {
namespace {

/// How long to keep off the card after a program has left it, as a script may start another.
constexpr Millis pause_after_program = 2000;

template <typename T>
using DrmObject = std::unique_ptr<T, void (*)(T*)>;

} // namespace

/// Our framebuffer, and a commit that shows it, made beforehand to keep the time as master short.
struct SharedScreen::Output {
    Output(int card, Crtc found, Size size)
        : card(card), crtc(found), buffer(card, size), framebuffer(card, buffer) {
        uint32_t mode = 0;
        if (drmSetClientCap(card, DRM_CLIENT_CAP_ATOMIC, 1) != 0 ||
            drmModeCreatePropertyBlob(card, &crtc.mode(), sizeof crtc.mode(), &mode) != 0)
            throw_card_error("prepare an atomic commit");
        const DrmObject<drmModePlaneRes> planes(drmModeGetPlaneResources(card),
                                                drmModeFreePlaneResources);
        if (!planes || planes->count_planes == 0)
            throw_card_error("find the panel's plane");
        const uint64_t width = size.width, height = size.height;
        add(crtc.connector(), {{"CRTC_ID", crtc.id()}});
        add(crtc.id(), {{"MODE_ID", mode}, {"ACTIVE", 1}});
        add(planes->planes[0], {{"FB_ID", framebuffer.id()},
                                {"CRTC_ID", crtc.id()},
                                {"SRC_X", 0},
                                {"SRC_Y", 0},
                                {"SRC_W", width << 16},
                                {"SRC_H", height << 16},
                                {"CRTC_X", 0},
                                {"CRTC_Y", 0},
                                {"CRTC_W", width},
                                {"CRTC_H", height}});
    }

    void add(uint32_t object, std::initializer_list<std::pair<std::string_view, uint64_t>> values) {
        const DrmObject<drmModeObjectProperties> all(
            drmModeObjectGetProperties(card, object, DRM_MODE_OBJECT_ANY),
            drmModeFreeObjectProperties);
        for (uint32_t i = 0; all && i < all->count_props; i++) {
            const DrmObject<drmModePropertyRes> property(drmModeGetProperty(card, all->props[i]),
                                                         drmModeFreeProperty);
            for (const auto& [name, value] : values)
                if (property && name == property->name)
                    drmModeAtomicAddProperty(commit.get(), object, property->prop_id, value);
        }
    }

    int card;
    Crtc crtc;
    DumbBuffer buffer;
    Framebuffer framebuffer;
    DrmObject<drmModeAtomicReq> commit{drmModeAtomicAlloc(), drmModeAtomicFree};
};

SharedScreen::SharedScreen(DriverPanel panel, Millis return_after)
    : panel_(std::move(panel)), return_after_(return_after), fbdev_(panel_),
      picture_(panel_.size()), frames_seen_(panel_.statistics().frames) {}

SharedScreen::~SharedScreen() = default;

bool SharedScreen::held() const {
    drm_pmoled_info info{};
    if (drmIoctl(panel_.fd(), DRM_IOCTL_PMOLED_GET_INFO, &info) != 0)
        throw_card_error("read the panel's state");
    return info.state & DRM_PMOLED_STATE_HELD;
}

bool SharedScreen::try_to_be_master() {
    if (!output_) {
        card_ = open_device(panel_.device().card);
        if (!drmIsMaster(card_.get()))
            return false;
        const Crtc crtc(card_.get());
        drmDropMaster(card_.get());
        output_ = std::make_unique<Output>(card_.get(), crtc, panel_.size());
    }
    // Any other framebuffer on show belongs to a program that is running.
    if (!fbdev_id_ && fbdev_.show())
        fbdev_id_ = output_->crtc.framebuffer_on_show();
    output_->buffer.write(picture_);
    return drmSetMaster(card_.get()) == 0;
}

// The kernel goes back to fbdev only when nobody has the card open, so it is up to us.
void SharedScreen::give_way_to_fbdev() {
    const uint32_t shown = output_ ? output_->crtc.framebuffer_on_show() : 0;
    if (!shown || shown == output_->framebuffer.id())
        fbdev_.show();
    else if (shown != fbdev_id_)
        return;
    // The drawing came while fbdev was not on show, and so did not end a hold.
    if (held() && drmSetMaster(card_.get()) == 0) {
        drm_pmoled_hold let_go{};
        drmIoctl(card_.get(), DRM_IOCTL_PMOLED_HOLD, &let_go);
        drmDropMaster(card_.get());
    }
}

void SharedScreen::come_back() {
    if (!try_to_be_master())
        return;
    const int error =
        -drmModeAtomicCommit(card_.get(), output_->commit.get(),
                             DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_ATOMIC_ALLOW_MODESET, nullptr);
    drmDropMaster(card_.get());
    // With EBUSY, an earlier commit is still on its way.
    if (error && error != EBUSY)
        throw_card_error("show the picture", error);
    on_show_ = !error;
    unsent_ = false;
}

// DIRTYFB is for the master alone, but setting the conversion redraws the framebuffer on show too.
void SharedScreen::send_picture() {
    output_->buffer.write(picture_);
    drm_pmoled_settings settings = panel_.settings();
    settings.mask = DRM_PMOLED_SET_CONVERSION;
    panel_.set(settings);
    unsent_ = false;
}

void SharedScreen::set_picture(Bitmap picture) {
    unsent_ |= picture != picture_;
    picture_ = std::move(picture);
}

void SharedScreen::stop_waiting() {
    // What was drawn since the last update must not start another wait.
    fbdev_.was_drawn_on();
    frames_seen_ = panel_.statistics().frames;
    wait_until_ = 0;
}

void SharedScreen::update(Millis now) {
    const auto wait_for = [&](Millis time) { wait_until_ = std::max(wait_until_, now + time); };
    const bool was_on_show = std::exchange(on_show_, false);
    if (fbdev_.was_drawn_on()) {
        give_way_to_fbdev();
        wait_for(return_after_);
        return;
    }

    const uint32_t shown = output_ ? output_->crtc.framebuffer_on_show() : 0;
    if (shown && shown == output_->framebuffer.id()) {
        on_show_ = true;
        // A program may have put our framebuffer back as it left.
        if (unsent_ || !was_on_show)
            send_picture();
        return;
    }

    const bool program_is_running = shown && fbdev_id_ && shown != fbdev_id_;
    if (was_on_show || program_is_running)
        wait_for(std::min(pause_after_program, return_after_));
    const uint64_t frames = panel_.statistics().frames;
    if ((std::exchange(frames_seen_, frames) != frames || program_is_running) && held())
        wait_for(return_after_);
    if (!program_is_running && now >= wait_until_)
        come_back();
}

} // namespace pmoled::status
