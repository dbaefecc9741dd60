// SPDX-License-Identifier: MIT
#pragma once

#include "common/file.hpp"
#include "pmoled/pmoled.hpp"

#include <xf86drmMode.h>

namespace pmoled {

/// Opens a card as its DRM master, which alone may draw. Throws BusyError if it has another.
Fd open_as_master(const std::string& card, const std::string& panel_name);

/// Keeps the picture last drawn after the card is closed, or lets go of it. Needs the master.
void hold_picture(const Fd& master, bool hold);

/// Draws through KMS, in one buffer of a bit a pixel. The kernel frees it with the card.
class Screen {
public:
    Screen(Fd master, Size size);

    /// The picture must have the panel's size. It stays however the program ends.
    void draw(const Bitmap& picture);

private:
    struct Unmap {
        size_t length;
        void operator()(uint8_t* pixels) const;
    };

    void find_crtc();
    void make_framebuffer(Size size);

    Fd master_;
    uint32_t crtc_ = 0;
    uint32_t connector_ = 0;
    drmModeModeInfo mode_{};
    uint32_t framebuffer_ = 0;
    uint32_t pitch_ = 0;
    std::unique_ptr<uint8_t, Unmap> pixels_{nullptr, Unmap{}};
    bool showing_ = false;
};

} // namespace pmoled
