// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"

#include <xf86drmMode.h>

namespace pmoled {

// Memory that the card can show, a bit a pixel.
class DumbBuffer {
public:
    DumbBuffer(int card, Size size);
    DumbBuffer(const DumbBuffer&) = delete;
    DumbBuffer& operator=(const DumbBuffer&) = delete;
    ~DumbBuffer();

    Size size() const { return size_; }
    uint32_t handle() const { return handle_; }
    uint32_t pitch() const { return pitch_; }
    void write(const Bitmap& bitmap);

private:
    int card_;
    Size size_;
    uint32_t handle_ = 0;
    uint32_t pitch_ = 0;
    uint64_t bytes_ = 0;
    uint8_t* pixels_ = nullptr;
};

// A buffer made known to KMS as an R1 picture.
class Framebuffer {
public:
    Framebuffer(int card, const DumbBuffer& buffer);
    Framebuffer(const Framebuffer&) = delete;
    Framebuffer& operator=(const Framebuffer&) = delete;
    ~Framebuffer() { drmModeRmFB(card_, id_); }

    uint32_t id() const { return id_; }
    // Returns once the present contents of the buffer have been sent to the panel.
    void flush();

private:
    int card_;
    uint32_t id_ = 0;
};

// The card's one CRTC, with its connector and mode.
class Crtc {
public:
    explicit Crtc(int card);

    uint32_t id() const { return id_; }
    uint32_t connector() const { return connector_; }
    const drmModeModeInfo& mode() const { return mode_; }
    void show(const Framebuffer& framebuffer);
    // Its id, whoever it belongs to; 0 if there is none.
    uint32_t framebuffer_on_show() const;

private:
    int card_;
    uint32_t id_ = 0;
    uint32_t connector_ = 0;
    drmModeModeInfo mode_{};
};

} // namespace pmoled
