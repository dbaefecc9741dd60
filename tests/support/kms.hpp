// SPDX-License-Identifier: GPL-2.0-only
// An ordinary KMS program, which knows nothing of the driver.
#pragma once

#include "sim/picture.hpp"
#include "vm/os.hpp"

#include <drm_fourcc.h>
#include <memory>
#include <span>
#include <xf86drm.h>
#include <xf86drmMode.h>

#ifndef DRM_FORMAT_R1
#define DRM_FORMAT_R1 fourcc_code('R', '1', ' ', ' ')
#endif

namespace pmoled::vm {

struct Rect {
    int x, y, width, height;
};

struct Layout {
    uint32_t format = DRM_FORMAT_XRGB8888;
    int width = 0; // 0: that of the mode
    int height = 0;
    uint32_t pitch = 0;  // 0: the kernel's choice, or the least for an imported buffer
    uint32_t offset = 0; // of the first pixel in the buffer
};

int bits_per_pixel(uint32_t format);

class Kms;

// A mapped framebuffer. It must not outlive its card.
class Buffer {
public:
    explicit Buffer(const Kms& kms, const Layout& layout = {}); // a dumb buffer
    Buffer(const Kms& kms, const File& dma_buf, const Layout& layout = {});
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer();

    uint32_t id() const { return id_; }
    const Layout& layout() const { return layout_; }
    std::span<uint8_t> bytes() const { return bytes_; }
    File export_dma_buf() const;

    // A pixel's bits as the format has them. Bits that do not fit are dropped.
    void set(int x, int y, uint32_t value);
    // In white and black, with its top left corner there.
    void draw(const sim::Picture& picture, int left = 0, int top = 0);

private:
    void map_and_add(int fd, uint64_t position, size_t size);

    int card_;
    Layout layout_;
    uint32_t handle_ = 0;
    uint32_t id_ = 0;
    std::span<uint8_t> bytes_;
};

// Opens a card, and so is its master unless there is one already.
class Kms {
public:
    explicit Kms(const std::string& card);

    int fd() const { return file_.fd(); }
    int width() const { return mode_.hdisplay; }
    int height() const { return mode_.vdisplay; }
    const drmModeModeInfo& mode() const { return mode_; }
    int width_mm() const { return width_mm_; }
    int height_mm() const { return height_mm_; }
    uint32_t connector() const { return connector_; }
    uint32_t crtc() const { return crtc_; }
    uint32_t plane() const { return plane_; }

    // Draws on a buffer of its own: with a mode set the first time, and then with DIRTYFB.
    void show(const sim::Picture& picture);

    // The legacy calls. x and y are the source offset; no clips means all.
    void set_crtc(const Buffer& buffer, int x = 0, int y = 0);
    void dirty(const Buffer& buffer, const std::vector<Rect>& clips = {});
    void start_flip(const Buffer& buffer);
    int64_t wait_for_flip(); // returns the event's time stamp, in ns
    int64_t flip(const Buffer& buffer);
    void blank(bool blanked); // DPMS
    // An atomic commit that disables the CRTC, or enables it again, and does not name the plane.
    void enable_crtc(bool enabled);

    // An atomic commit, which sets the mode if need be. Damage is in the buffer's coordinates.
    // With DRM_MODE_PAGE_FLIP_EVENT among the flags, call wait_for_flip() next.
    void commit(const Buffer& buffer, const std::vector<Rect>& damage = {}, int x = 0, int y = 0,
                uint32_t flags = 0);

private:
    uint32_t property(uint32_t object, const std::string& name) const;

    File file_;
    drmModeModeInfo mode_{};
    int width_mm_ = 0, height_mm_ = 0;
    uint32_t connector_ = 0, crtc_ = 0, plane_ = 0, mode_blob_ = 0;
    std::vector<std::tuple<uint32_t, std::string, uint32_t>> properties_;
    std::unique_ptr<Buffer> own_;
};

} // namespace pmoled::vm
