// SPDX-License-Identifier: MIT
// Fills a progress bar through KMS. Nothing in it is special to pmoled.
//
//   c++ -std=c++20 kms.cpp -o kms $(pkg-config --cflags --libs libdrm)
//   ./kms /dev/dri/card1
#define _FILE_OFFSET_BITS 64 // a buffer's offset is too large for a 32-bit off_t

#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <cstdint>
#include <cstdio>

int main(int argc, char** argv) {
    if (argc != 2)
        errx(2, "usage: kms /dev/dri/cardN");
    const int card = open(argv[1], O_RDWR | O_CLOEXEC);
    if (card < 0)
        err(1, "%s", argv[1]);
    if (!drmIsMaster(card))
        errx(1, "another program is DRM master of %s", argv[1]);

    // A panel has one connector, one CRTC and one mode.
    drmModeRes* resources = drmModeGetResources(card);
    if (!resources || resources->count_connectors != 1)
        errx(1, "%s is not a panel", argv[1]);
    drmModeConnector* connector = drmModeGetConnector(card, resources->connectors[0]);
    if (!connector || connector->count_modes < 1)
        errx(1, "%s has no mode", argv[1]);
    const uint16_t width = connector->modes[0].hdisplay;
    const uint16_t height = connector->modes[0].vdisplay;

    // R8 is a byte a pixel: 0 is dark and 255 is lit.
    uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {}, framebuffer = 0;
    uint64_t size = 0, offset = 0;
    if (drmModeCreateDumbBuffer(card, width, height, 8, 0, handles, pitches, &size) ||
        drmModeMapDumbBuffer(card, handles[0], &offset) ||
        drmModeAddFB2(card, width, height, DRM_FORMAT_R8, handles, pitches, offsets, &framebuffer,
                      0))
        err(1, "cannot make a framebuffer");
    void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
    if (memory == MAP_FAILED)
        err(1, "cannot map the framebuffer");
    auto* pixels = static_cast<uint8_t*>(memory);

    if (drmModeSetCrtc(card, resources->crtcs[0], framebuffer, 0, 0, &connector->connector_id, 1,
                       &connector->modes[0]))
        err(1, "cannot set the mode");

    for (int x = 4; x < width - 4; ++x) {
        for (int y = height / 4; y < height * 3 / 4; ++y)
            pixels[y * pitches[0] + x] = 255;
        // This returns once the change is on the wire, and so paces the loop.
        if (drmModeDirtyFB(card, framebuffer, nullptr, 0))
            err(1, "cannot send the picture");
    }

    // At exit the kernel frees all this, and brings back the picture of /dev/fbN.
    std::fputs("Press Enter to end.\n", stderr);
    std::getchar();
}
