// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/kms.hpp"

#include <cstring>

#include <drm_fourcc.h>
#include <sys/mman.h>

namespace pmoled {
namespace {

// DRM_FORMAT_R1, which the libdrm of Debian 12 does not name.
constexpr uint32_t one_bit_format = fourcc_code('R', '1', ' ', ' ');

uint32_t row_bytes(Size size) {
    return (size.width + 7) / 8;
}

} // namespace

DumbBuffer::DumbBuffer(int card, Size size) : card_(card), size_(size) {
    if (drmModeCreateDumbBuffer(card, row_bytes(size), size.height, 8, 0, &handle_, &pitch_,
                                &bytes_))
        throw_card_error("make a buffer");
    uint64_t offset = 0;
    void* memory = MAP_FAILED;
    // The offset is past 2 GiB, which a 32-bit program's plain mmap cannot take.
    if (drmModeMapDumbBuffer(card, handle_, &offset) == 0)
        memory = mmap64(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_SHARED, card,
                        static_cast<off64_t>(offset));
    if (memory == MAP_FAILED) {
        const int error = errno;
        drmModeDestroyDumbBuffer(card, handle_);
        throw_card_error("map a buffer", error);
    }
    pixels_ = static_cast<uint8_t*>(memory);
}

DumbBuffer::~DumbBuffer() {
    munmap(pixels_, bytes_);
    drmModeDestroyDumbBuffer(card_, handle_);
}

void DumbBuffer::write(const Bitmap& bitmap) {
    if (bitmap.size() != size_) {
        Bitmap fitted(size_);
        fitted.stamp(bitmap, 0, 0);
        write(fitted);
        return;
    }
    for (int y = 0; y < size_.height; ++y)
        std::memcpy(pixels_ + size_t{pitch_} * y, &bitmap.bytes()[size_t{row_bytes(size_)} * y],
                    row_bytes(size_));
}

Framebuffer::Framebuffer(int card, const DumbBuffer& buffer) : card_(card) {
    const uint32_t handles[4] = {buffer.handle()};
    const uint32_t pitches[4] = {buffer.pitch()};
    const uint32_t offsets[4] = {};
    if (drmModeAddFB2(card, buffer.size().width, buffer.size().height, one_bit_format, handles,
                      pitches, offsets, &id_, 0))
        throw_card_error("make a framebuffer");
}

void Framebuffer::flush() {
    if (drmModeDirtyFB(card_, id_, nullptr, 0))
        throw_card_error("send the picture");
}

Crtc::Crtc(int card) : card_(card) {
    const std::unique_ptr<drmModeRes, void (*)(drmModeRes*)> resources(drmModeGetResources(card),
                                                                       drmModeFreeResources);
    if (!resources || resources->count_crtcs < 1 || resources->count_connectors < 1)
        throw_card_error("find the panel's CRTC", resources ? ENODEV : errno);
    id_ = resources->crtcs[0];
    connector_ = resources->connectors[0];
    const std::unique_ptr<drmModeConnector, void (*)(drmModeConnector*)> connector(
        drmModeGetConnector(card, connector_), drmModeFreeConnector);
    if (!connector || connector->count_modes < 1)
        throw_card_error("find the panel's mode", connector ? ENODEV : errno);
    mode_ = connector->modes[0];
}

void Crtc::show(const Framebuffer& framebuffer) {
    if (drmModeSetCrtc(card_, id_, framebuffer.id(), 0, 0, &connector_, 1, &mode_))
        throw_card_error("show the picture");
}

uint32_t Crtc::framebuffer_on_show() const {
    const std::unique_ptr<drmModeCrtc, void (*)(drmModeCrtc*)> crtc(drmModeGetCrtc(card_, id_),
                                                                    drmModeFreeCrtc);
    if (!crtc)
        throw_card_error("see what is on show");
    return crtc->buffer_id;
}

} // namespace pmoled
