// SPDX-License-Identifier: MIT
#include "libpmoled/screen.hpp"

#include "common/card.hpp"

#include <csignal>
#include <cstring>

#include <drm_fourcc.h>
#include <sys/mman.h>
#include <xf86drm.h>

namespace pmoled {
namespace {

// DRM_FORMAT_R1, which the libdrm of Debian 12 does not name.
constexpr uint32_t one_bit_format = fourcc_code('R', '1', ' ', ' ');

// Signals that arrive while this object exists are delivered when it is destroyed.
class SignalBlocker {
public:
    SignalBlocker() {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before_);
    }
    ~SignalBlocker() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

} // namespace

Fd open_as_master(const std::string& card, const std::string& panel_name) {
    // A command such as "oledctl text" is master just for a moment, so try for a second.
    for (int attempt = 0; attempt < 20; ++attempt) {
        // Without root, the only way to become master is to open a card that has none.
        if (Fd opened = open_device(card); drmIsMaster(opened.get()))
            return opened;
        usleep(50'000);
    }
    throw BusyError("another program is DRM master of " + panel_name + " (" + card + ")",
                    "Stop it first; 'sudo fuser -v " + card + "' names it.");
}

void hold_picture(const Fd& master, bool hold) {
    drm_pmoled_hold request{};
    request.hold = hold;
    card_ioctl(master.get(), DRM_IOCTL_PMOLED_HOLD, request, "hold the picture");
}

Screen::Screen(Fd master, Size size) : master_(std::move(master)) {
    find_crtc();
    make_framebuffer(size);
}

// A panel has one CRTC, one connector and one mode.
void Screen::find_crtc() {
    const std::unique_ptr<drmModeRes, void (*)(drmModeRes*)> resources(
        drmModeGetResources(master_.get()), drmModeFreeResources);
    if (!resources || resources->count_crtcs < 1 || resources->count_connectors < 1)
        throw_card_error("find the panel's CRTC", resources ? ENODEV : errno);
    crtc_ = resources->crtcs[0];
    connector_ = resources->connectors[0];
    const std::unique_ptr<drmModeConnector, void (*)(drmModeConnector*)> connector(
        drmModeGetConnector(master_.get(), connector_), drmModeFreeConnector);
    if (!connector || connector->count_modes < 1)
        throw_card_error("find the panel's mode", connector ? ENODEV : errno);
    mode_ = connector->modes[0];
}

void Screen::make_framebuffer(Size size) {
    const int card = master_.get();
    uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};
    uint64_t length = 0, offset = 0;
    if (drmModeCreateDumbBuffer(card, (size.width + 7) / 8, size.height, 8, 0, handles, pitches,
                                &length) ||
        drmModeMapDumbBuffer(card, handles[0], &offset) ||
        drmModeAddFB2(card, size.width, size.height, one_bit_format, handles, pitches, offsets,
                      &framebuffer_, 0))
        throw_card_error("make a framebuffer");
    static_assert(sizeof(off_t) == 8, "the offset is past 2 GiB");
    void* memory =
        mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED, card, static_cast<off_t>(offset));
    if (memory == MAP_FAILED)
        throw_card_error("map the framebuffer");
    pixels_ = {static_cast<uint8_t*>(memory), Unmap{static_cast<size_t>(length)}};
    pitch_ = pitches[0];
}

void Screen::Unmap::operator()(uint8_t* pixels) const {
    munmap(pixels, length);
}

void Screen::draw(const Bitmap& picture) {
    const size_t row_bytes = (picture.width() + 7) / 8;
    for (size_t y = 0; y < static_cast<size_t>(picture.height()); ++y)
        std::memcpy(pixels_.get() + pitch_ * y, &picture.bytes()[row_bytes * y], row_bytes);

    // Ctrl-C between the commit and the hold would lose the picture.
    const SignalBlocker blocker;
    if (showing_ ? drmModeDirtyFB(master_.get(), framebuffer_, nullptr, 0)
                 : drmModeSetCrtc(master_.get(), crtc_, framebuffer_, 0, 0, &connector_, 1, &mode_))
        throw_card_error("show the picture");
    showing_ = true;
    hold_picture(master_, true);
}

} // namespace pmoled
