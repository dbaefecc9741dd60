// SPDX-License-Identifier: GPL-2.0-only
// A program as a user of release f3aa21a could have written it, with all of its libpmoled.
//
//   program PICTURE    PICTURE is a binary PBM file of 128x64
#include <pmoled/pmoled.hpp>
#include <pmoled_drm.h>

#include <cstdio>
#include <fstream>
#include <functional>
#include <sys/ioctl.h>

namespace {

using namespace pmoled;

const char* error_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const NoPanelError& error) {
        return error.hint().size() < 1000 ? "NoPanelError" : "a damaged NoPanelError";
    } catch (const BusyError&) {
        return "BusyError";
    } catch (const std::invalid_argument&) {
        return "invalid_argument";
    } catch (const std::logic_error&) {
        return "logic_error";
    }
    return "none";
}

Bitmap read_picture(const char* path) {
    std::vector<uint8_t> rows(1024);
    std::ifstream(path)
        .seekg(-1024, std::ios::end)
        .read(reinterpret_cast<char*>(rows.data()), 1024);
    Bitmap picture = Bitmap::from_rows(rows, {128, 64});
    picture.invert();
    return picture;
}

void use_bitmaps(const Bitmap& picture) {
    Bitmap filled({2, 8}), stamped({2, 8});
    filled.fill(0, 0, {1, 2});
    filled.set(1, 7);
    stamped.stamp(filled, 0, 0);
    const uint8_t pages[] = {0x03, 0x80};
    const uint8_t greys[] = {255, 0};
    const Bitmap grey = Bitmap::from_grey(greys, {2, 1}, false);
    std::printf("bitmaps: %d %d %d %d %d %zu\n", filled == Bitmap::from_pages(pages, {2, 8}),
                filled == stamped, grey.get(0, 0) && !grey.get(1, 0), picture.width(),
                picture.height(), picture.bytes().size());
}

void adjust(Panel& panel) {
    panel.set_contrast(40);
    panel.set_invert(true);
    panel.set_power(false);
    std::printf("set: %d %d %d %d\n", panel.contrast(), panel.invert(), panel.power(),
                panel.default_contrast() > 40);
    panel.set_invert(false);
    panel.set_power(true);

    const Scroll scroll =
        panel.scroll(Direction::UpLeft, {.speed = 12.5, .rows = {8, 16}, .hardware = false});
    std::printf("scroll: %g %d\n", scroll.speed, scroll.hardware);
    panel.stop_scroll();
}

void examine(Panel& panel) {
    const Statistics counts = panel.statistics();
    std::printf("statistics: %d %d %d\n", counts.frames > 0, counts.data_bytes >= 1024,
                counts.errors > 0);
    const SelfTest test = panel.selftest();
    std::printf("selftest: %d %d %u %d\n", test.ack == SelfTest::Result::Passed,
                test.status == SelfTest::Result::Passed, test.bad_bits, test.bytes_per_second > 0);
}

void cover(const Panel& panel, const Bitmap& picture) {
    drm_pmoled_cover request{};
    request.flags = DRM_PMOLED_COVER_BEGIN;
    request.size = picture.bytes().size();
    request.data = reinterpret_cast<uintptr_t>(picture.bytes().data());
    const int status = ioctl(panel.fd(), DRM_IOCTL_PMOLED_COVER, &request);
    std::printf("cover: %d %d\n", status, request.result == DRM_PMOLED_COVER_SHOWN);
}

} // namespace

int main(int /*argc*/, char** argv) try {
    std::printf("absent: %s\n", error_of([] { Panel::open("absent"); }));
    std::printf("wrong: %s\n", error_of([] { Bitmap::from_rows({}, {8, 8}); }));
    const Bitmap picture = read_picture(argv[1]);
    use_bitmaps(picture);

    Panel first = Panel::open();
    Panel panel = std::move(first);
    std::printf("panel: %s %s %d %d %d\n", panel.name().c_str(), panel.model().c_str(),
                panel.width(), panel.height(), panel.connected());
    panel.claim();
    panel.clear();
    panel.show(picture);
    std::printf("show: %d\n", panel.snapshot() == picture);
    std::printf("second: %s\n", error_of([] { Panel::open("front").claim(); }));
    adjust(panel);
    examine(panel);
    panel.release();
    std::printf("closed: %s\n", error_of([&] { panel.size(); }));

    panel = Panel::open("front");
    cover(panel, picture);
    panel.show(picture);
    panel.close();
} catch (const std::exception& error) {
    std::printf("error: %s\n", error.what());
    return 1;
}
