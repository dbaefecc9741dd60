// SPDX-License-Identifier: GPL-2.0-only
#include "support/kms.hpp"

#include <cstring>
#include <poll.h>
#include <stdexcept>
#include <sys/mman.h>
#include <unistd.h>

namespace pmoled::vm {
namespace {

template <typename T>
auto own(T* object, void (*release)(T*), const char* what) {
    check(object ? 0 : -1, what);
    return std::unique_ptr<T, void (*)(T*)>(object, release);
}

Layout sized(Layout layout, const Kms& kms) {
    if (layout.width == 0)
        layout.width = kms.width();
    if (layout.height == 0)
        layout.height = kms.height();
    return layout;
}

} // namespace

int bits_per_pixel(uint32_t format) {
    switch (format) {
    case DRM_FORMAT_R1:
        return 1;
    case DRM_FORMAT_R8:
        return 8;
    case DRM_FORMAT_RGB565:
        return 16;
    default:
        return 32;
    }
}

Buffer::Buffer(const Kms& kms, const Layout& layout)
    : card_(kms.fd()), layout_(sized(layout, kms)) {
    drm_mode_create_dumb create{};
    create.bpp = layout_.pitch ? 8 : bits_per_pixel(layout_.format);
    create.width = layout_.pitch ? layout_.pitch : layout_.width;
    create.height = layout_.height;
    if (layout_.offset != 0)
        create.height += 1 + layout_.offset * 8 / (create.width * create.bpp);
    check(drmIoctl(card_, DRM_IOCTL_MODE_CREATE_DUMB, &create), "create a dumb buffer");
    handle_ = create.handle;
    if (layout_.pitch == 0)
        layout_.pitch = create.pitch;

    drm_mode_map_dumb map{};
    map.handle = handle_;
    check(drmIoctl(card_, DRM_IOCTL_MODE_MAP_DUMB, &map), "map a dumb buffer");
    map_and_add(card_, map.offset, create.size);
}

Buffer::Buffer(const Kms& kms, const File& dma_buf, const Layout& layout)
    : card_(kms.fd()), layout_(sized(layout, kms)) {
    if (layout_.pitch == 0)
        layout_.pitch = (layout_.width * bits_per_pixel(layout_.format) + 7) / 8;
    check(drmPrimeFDToHandle(card_, dma_buf.fd(), &handle_), "import a dma-buf");
    map_and_add(dma_buf.fd(), 0, check(lseek(dma_buf.fd(), 0, SEEK_END), "size of a dma-buf"));
}

void Buffer::map_and_add(int fd, uint64_t position, size_t size) {
    const uint32_t handles[4] = {handle_};
    const uint32_t pitches[4] = {layout_.pitch};
    const uint32_t offsets[4] = {layout_.offset};
    check(drmModeAddFB2(card_, layout_.width, layout_.height, layout_.format, handles, pitches,
                        offsets, &id_, 0),
          "add a framebuffer");
    void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, off_t(position));
    check(memory == MAP_FAILED ? -1 : 0, "mmap a buffer");
    bytes_ = {static_cast<uint8_t*>(memory), size};
}

Buffer::~Buffer() {
    munmap(bytes_.data(), bytes_.size());
    drmModeRmFB(card_, id_);
    drmCloseBufferHandle(card_, handle_);
}

File Buffer::export_dma_buf() const {
    int fd = -1;
    check(drmPrimeHandleToFD(card_, handle_, DRM_CLOEXEC | DRM_RDWR, &fd), "export a dma-buf");
    return File(fd);
}

void Buffer::set(int x, int y, uint32_t value) {
    uint8_t* row = &bytes_[layout_.offset + size_t(y) * layout_.pitch];
    switch (bits_per_pixel(layout_.format)) {
    case 1: {
        const unsigned bit = 0x80U >> x % 8;
        row[x / 8] = value & 1 ? row[x / 8] | bit : row[x / 8] & ~bit;
        break;
    }
    case 8:
        row[x] = value;
        break;
    case 16:
        std::memcpy(row + ptrdiff_t(x) * 2, &value, 2);
        break;
    default:
        std::memcpy(row + ptrdiff_t(x) * 4, &value, 4);
    }
}

void Buffer::draw(const sim::Picture& picture, int left, int top) {
    for (int y = 0; y < picture.height(); y++)
        for (int x = 0; x < picture.width(); x++)
            set(left + x, top + y, picture.get(x, y) ? 0xffffff : 0);
}

Kms::Kms(const std::string& card) : file_(card) {
    check(drmSetClientCap(fd(), DRM_CLIENT_CAP_ATOMIC, 1), "ask for atomic mode setting");
    const auto resources = own(drmModeGetResources(fd()), drmModeFreeResources, "get resources");
    connector_ = resources->connectors[0];
    crtc_ = resources->crtcs[0];
    plane_ = own(drmModeGetPlaneResources(fd()), drmModeFreePlaneResources, "planes")->planes[0];

    const auto connector =
        own(drmModeGetConnector(fd(), connector_), drmModeFreeConnector, "get the connector");
    if (connector->count_modes == 0)
        throw std::runtime_error(card + " has no mode");
    mode_ = connector->modes[0];
    width_mm_ = int(connector->mmWidth);
    height_mm_ = int(connector->mmHeight);
    check(drmModeCreatePropertyBlob(fd(), &mode_, sizeof mode_, &mode_blob_), "make a mode blob");

    for (const uint32_t object : {connector_, crtc_, plane_}) {
        const auto list = own(drmModeObjectGetProperties(fd(), object, DRM_MODE_OBJECT_ANY),
                              drmModeFreeObjectProperties, "get properties");
        for (const uint32_t id : std::span(list->props, list->count_props)) {
            const auto one = own(drmModeGetProperty(fd(), id), drmModeFreeProperty, "property");
            properties_.emplace_back(object, one->name, id);
        }
    }
}

uint32_t Kms::property(uint32_t object, const std::string& name) const {
    for (const auto& [owner, key, id] : properties_)
        if (owner == object && key == name)
            return id;
    throw std::runtime_error("the card has no property " + name);
}

void Kms::show(const sim::Picture& picture) {
    const bool first = !own_;
    if (first)
        own_ = std::make_unique<Buffer>(*this);
    own_->draw(picture);
    if (first)
        set_crtc(*own_);
    else
        dirty(*own_);
}

void Kms::set_crtc(const Buffer& buffer, int x, int y) {
    check(drmModeSetCrtc(fd(), crtc_, buffer.id(), x, y, &connector_, 1, &mode_), "SETCRTC");
}

void Kms::dirty(const Buffer& buffer, const std::vector<Rect>& clips) {
    std::vector<drmModeClip> all;
    for (const auto& [x, y, width, height] : clips)
        all.push_back({uint16_t(x), uint16_t(y), uint16_t(x + width), uint16_t(y + height)});
    check(drmModeDirtyFB(fd(), buffer.id(), all.empty() ? nullptr : all.data(), all.size()),
          "DIRTYFB");
}

void Kms::start_flip(const Buffer& buffer) {
    check(drmModePageFlip(fd(), crtc_, buffer.id(), DRM_MODE_PAGE_FLIP_EVENT, nullptr), "flip");
}

int64_t Kms::wait_for_flip() {
    pollfd card{fd(), POLLIN, 0};
    if (check(poll(&card, 1, int(patience.count())), "poll the card") == 0)
        throw std::runtime_error("a flip never completed");
    drm_event_vblank event{};
    check(read(fd(), &event, sizeof event), "read a flip event");
    return event.tv_sec * 1'000'000'000LL + event.tv_usec * 1000LL;
}

int64_t Kms::flip(const Buffer& buffer) {
    start_flip(buffer);
    return wait_for_flip();
}

void Kms::blank(bool blanked) {
    check(drmModeConnectorSetProperty(fd(), connector_, property(connector_, "DPMS"),
                                      blanked ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON),
          "set DPMS");
}

void Kms::enable_crtc(bool enabled) {
    const auto request = own(drmModeAtomicAlloc(), drmModeAtomicFree, "start a commit");
    const auto add = [&](uint32_t object, const char* name, uint64_t value) {
        drmModeAtomicAddProperty(request.get(), object, property(object, name),
                                 enabled ? value : 0);
    };
    add(connector_, "CRTC_ID", crtc_);
    add(crtc_, "MODE_ID", mode_blob_);
    add(crtc_, "ACTIVE", 1);
    check(drmModeAtomicCommit(fd(), request.get(), DRM_MODE_ATOMIC_ALLOW_MODESET, nullptr),
          "commit");
}

void Kms::commit(const Buffer& buffer, const std::vector<Rect>& damage, int x, int y,
                 uint32_t flags) {
    const auto request = own(drmModeAtomicAlloc(), drmModeAtomicFree, "start a commit");
    const auto add = [&](uint32_t object, const char* name, uint64_t value) {
        drmModeAtomicAddProperty(request.get(), object, property(object, name), value);
    };
    add(connector_, "CRTC_ID", crtc_);
    add(crtc_, "MODE_ID", mode_blob_);
    add(crtc_, "ACTIVE", 1);
    add(plane_, "FB_ID", buffer.id());
    add(plane_, "CRTC_ID", crtc_);
    add(plane_, "CRTC_X", 0);
    add(plane_, "CRTC_Y", 0);
    add(plane_, "CRTC_W", width());
    add(plane_, "CRTC_H", height());
    add(plane_, "SRC_X", uint64_t(x) << 16);
    add(plane_, "SRC_Y", uint64_t(y) << 16);
    add(plane_, "SRC_W", uint64_t(width()) << 16);
    add(plane_, "SRC_H", uint64_t(height()) << 16);

    uint32_t blob = 0;
    if (!damage.empty()) {
        std::vector<drm_mode_rect> clips;
        for (const Rect& rect : damage)
            clips.push_back({rect.x, rect.y, rect.x + rect.width, rect.y + rect.height});
        check(drmModeCreatePropertyBlob(fd(), clips.data(), clips.size() * sizeof clips[0], &blob),
              "make a damage blob");
        add(plane_, "FB_DAMAGE_CLIPS", blob);
    }
    check(drmModeAtomicCommit(fd(), request.get(), flags | DRM_MODE_ATOMIC_ALLOW_MODESET, nullptr),
          "atomic commit");
    if (blob != 0)
        drmModeDestroyPropertyBlob(fd(), blob);
}

} // namespace pmoled::vm
