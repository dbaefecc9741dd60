// SPDX-License-Identifier: GPL-2.0-only
// A program as a user of release b887b30 could have written it, with every ioctl of that release.
//
//   client FD ACTION    FD is an open card
#include <pmoled_drm.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/ioctl.h>

namespace {

int card;

template <typename Arguments>
Arguments call(unsigned long request, Arguments arguments = {}) {
    if (ioctl(card, request, &arguments) < 0) {
        std::perror("ioctl");
        std::exit(1);
    }
    return arguments;
}

void info() {
    const auto it = call<drm_pmoled_info>(DRM_IOCTL_PMOLED_GET_INFO);
    std::printf("%s %s %s %s %ux%u %ux%u rotation %u mirror %u bus %u %u %u caps %#x state %#x "
                "contrast %u %u\n",
                it.panel, it.controller, it.device, it.label, it.width, it.height, it.width_mm,
                it.height_mm, it.rotation, it.mirror, it.bus, it.bus_hz, it.max_message,
                it.caps & (DRM_PMOLED_CAP_PUMP * 2 - 1),
                it.state & (DRM_PMOLED_STATE_PATTERN * 2 - 1), it.min_contrast,
                it.default_contrast);
}

void settings() {
    drm_pmoled_settings it{};
    it.mask = DRM_PMOLED_SET_SHIFT_PIXELS * 2 - 1;
    it.contrast = 77;
    it.invert = 1;
    it.conversion = DRM_PMOLED_CONVERT_LUMA;
    it.power = 1;
    it.refresh_ms = DRM_PMOLED_MAX_REFRESH_MS;
    it.idle_dim_ms = 7000000;
    it.idle_blank_ms = 8000000;
    it.shift_period_ms = DRM_PMOLED_MAX_PERIOD_MS;
    it.shift_pixels = DRM_PMOLED_MAX_SHIFT_PIXELS;
    call(DRM_IOCTL_PMOLED_SET_SETTINGS, it);
    it = call<drm_pmoled_settings>(DRM_IOCTL_PMOLED_GET_SETTINGS);
    std::printf("%u %u %u %u %u %u %u %u %u\n", it.contrast, it.invert, it.conversion, it.power,
                it.refresh_ms, it.idle_dim_ms, it.idle_blank_ms, it.shift_period_ms,
                it.shift_pixels);
}

void scroll() {
    drm_pmoled_scroll it{};
    it.flags = DRM_PMOLED_SCROLL_NO_ENGINE;
    it.dx = -1;
    it.x = 8;
    it.y = 16;
    it.width = 64;
    it.height = 24;
    it.speed = 20000;
    call(DRM_IOCTL_PMOLED_SET_SCROLL, it);
    it = call<drm_pmoled_scroll>(DRM_IOCTL_PMOLED_GET_SCROLL);
    std::printf("%u %d %d %u %u %u %u %u %u %u\n", it.flags, it.dx, it.dy, it.x, it.y, it.width,
                it.height, it.speed, it.actual_speed, it.scroller);
}

void stop() {
    call<drm_pmoled_scroll>(DRM_IOCTL_PMOLED_SET_SCROLL);
}

void stats() {
    const auto it = call<drm_pmoled_stats>(DRM_IOCTL_PMOLED_GET_STATS);
    std::printf("%llu %llu %llu %llu %llu %llu %llu %llu %llu %llu %llu %llu\n", it.frames,
                it.unchanged_frames, it.messages, it.command_bytes, it.data_bytes, it.clocks,
                it.busy_ns, it.start_line_moves, it.refreshes, it.errors, it.losses, it.recoveries);
}

void selftest() {
    const auto it = call<drm_pmoled_selftest>(DRM_IOCTL_PMOLED_SELFTEST);
    std::printf("%u %u %u %#x %u %u %u %u\n", it.ack, it.status, it.ram, it.status_byte,
                it.bad_bits, it.bad_column, it.bad_row, it.bytes_per_second);
}

void pattern() {
    drm_pmoled_pattern it{};
    it.pattern = DRM_PMOLED_PATTERN_LIT;
    it.contrast = 33;
    call(DRM_IOCTL_PMOLED_SET_PATTERN, it);
}

// As a PBM, in which 1 is black: so inverted.
void picture() {
    static char rows[128 / 8 * 64];
    drm_pmoled_picture it{};
    it.size = sizeof(rows);
    it.data = reinterpret_cast<uintptr_t>(rows);
    call(DRM_IOCTL_PMOLED_GET_PICTURE, it);
    std::puts("P4 128 64");
    std::fwrite(rows, 1, sizeof(rows), stdout);
}

void hold() {
    drm_pmoled_hold it{};
    it.hold = 1;
    call(DRM_IOCTL_PMOLED_HOLD, it);
}

} // namespace

int main(int argc, char** argv) {
    const struct {
        const char* name;
        void (*run)();
    } actions[] = {{"info", info},       {"settings", settings}, {"scroll", scroll},
                   {"stop", stop},       {"stats", stats},       {"selftest", selftest},
                   {"pattern", pattern}, {"picture", picture},   {"hold", hold}};
    for (const auto& action : actions)
        if (argc == 3 && std::strcmp(argv[2], action.name) == 0) {
            card = std::atoi(argv[1]);
            action.run();
            return 0;
        }
    return 2;
}
