// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/real_panel.hpp"

#include "oledctl/cli/report.hpp"

#include <algorithm>

namespace pmoled::emulation {

sim::Module module_of(const Panel& panel) {
    sim::Module module = sim::find_module(panel.info().panel);
    const std::string node = panel.sysfs() + "/of_node/pmoled,";
    const auto read_number = [&](const char* property, int& value) {
        // One big-endian cell, and none of these is above 255.
        if (const auto cell = read_whole_file(node + property); cell && cell->size() == 4)
            value = static_cast<uint8_t>(cell->back());
    };
    read_number("width", module.width);
    read_number("height", module.height);
    read_number("com-offset", module.com_offset);
    // On the SH1107 and SH1108 a RAM column is a COM line.
    if (module.controller == sim::Controller::SH1108)
        read_number("column-offset", module.com_offset);
    else if (module.controller != sim::Controller::SH1107)
        read_number("column-offset", module.seg_offset);

    if (const auto layout = read_whole_file(node + "com-layout")) {
        using enum sim::ComLayout;
        const bool swapped = layout->find("swapped") != std::string::npos;
        module.com_layout = layout->starts_with("sequential")
                                ? (swapped ? SequentialSwapped : Sequential)
                                : (swapped ? AlternateSwapped : Alternate);
    }
    if (read_whole_file(node + "internal-iref"))
        module.needs_internal_iref = true;
    return module;
}

RealPanel::Open::Open(Panel panel)
    : controls(Panel::open(panel.path())), screen(std::move(panel)) {}

RealPanel::RealPanel(Panel panel, const sim::Module& emulated)
    : info_(panel.info()), settings_before_(panel.settings()) {
    open_.emplace(std::move(panel));
    // A program that was written for this very panel already turns its picture to suit the way
    // that it is mounted, so the driver's turn is undone. Any other is shown upright.
    if (emulated.name != info_.panel) {
        info_.rotation = info_.mirror = 0;
        const Size size = open_->screen.size();
        if (size != Size{emulated.width, emulated.height})
            warn("the program's " + size_text(emulated.width, emulated.height) + " picture is " +
                 (emulated.width > size.width || emulated.height > size.height ? "cropped to"
                                                                               : "centred on") +
                 " this " + size_text(size.width, size.height) + " panel");
    }
}

RealPanel::Open& RealPanel::opened() {
    if (!open_)
        open_.emplace(Panel::open(info_.device));
    return *open_;
}

Bitmap RealPanel::place(const sim::Picture& picture) const {
    sim::Picture turned = picture;
    if (info_.rotation != 0)
        turned = turned.rotated(360 - static_cast<int>(info_.rotation));
    if (info_.mirror != 0)
        turned =
            turned.mirrored(info_.mirror & DRM_PMOLED_MIRROR_X, info_.mirror & DRM_PMOLED_MIRROR_Y);

    Bitmap bitmap({static_cast<int>(info_.width), static_cast<int>(info_.height)});
    const int left = (bitmap.width() - turned.width()) / 2;
    const int top = (bitmap.height() - turned.height()) / 2;
    for (int y = 0; y < turned.height(); ++y)
        for (int x = 0; x < turned.width(); ++x)
            if (turned.get(x, y))
                bitmap.set(left + x, top + y);
    return bitmap;
}

// Nothing unless the band is a rectangle that is wholly on the panel, at a speed the driver has.
std::optional<drm_pmoled_scroll> RealPanel::place(const BandScroll& scroll) const {
    const Bitmap band = place(scroll.band);
    int left = band.width(), top = band.height(), right = -1, bottom = -1, count = 0;
    for (int y = 0; y < band.height(); ++y) {
        for (int x = 0; x < band.width(); ++x) {
            if (!band.get(x, y))
                continue;
            left = std::min(left, x);
            right = std::max(right, x);
            top = std::min(top, y);
            bottom = y;
            ++count;
        }
    }
    drm_pmoled_scroll placed{};
    placed.x = left;
    placed.y = top;
    placed.width = right - left + 1;
    placed.height = bottom - top + 1;
    placed.speed = static_cast<uint32_t>(scroll.pixels_per_second * 1000);
    if (count == 0 || count != scroll.band.lit_count() ||
        count != static_cast<int>(placed.width * placed.height) ||
        placed.speed < DRM_PMOLED_MIN_SPEED || placed.speed > DRM_PMOLED_MAX_SPEED)
        return std::nullopt;

    int dx = scroll.dx, dy = scroll.dy;
    for (uint32_t angle = 0; angle < info_.rotation; angle += 90)
        dy = std::exchange(dx, -dy);
    placed.dx = info_.mirror & DRM_PMOLED_MIRROR_X ? -dx : dx;
    placed.dy = info_.mirror & DRM_PMOLED_MIRROR_Y ? -dy : dy;
    return placed;
}

bool RealPanel::draw(const sim::Picture& picture, const std::optional<BandScroll>& scroll) {
    Open& panel = opened();
    if (std::exchange(panel.may_be_scrolling, false))
        panel.controls.set(drm_pmoled_scroll{});
    Bitmap bitmap = place(picture);
    if (panel.picture != bitmap)
        panel.screen.draw(bitmap);
    panel.picture = std::move(bitmap);

    if (const auto placed = scroll ? place(*scroll) : std::nullopt) {
        panel.controls.set(*placed);
        panel.may_be_scrolling = true;
    }
    return panel.may_be_scrolling;
}

void RealPanel::switch_on(int contrast) {
    Open& panel = opened();
    drm_pmoled_settings wanted{};
    wanted.power = 1;
    wanted.contrast = contrast;
    if (std::exchange(panel.on, true) != true)
        wanted.mask |= DRM_PMOLED_SET_POWER;
    if (std::exchange(panel.contrast, contrast) != contrast)
        wanted.mask |= DRM_PMOLED_SET_CONTRAST;
    if (wanted.mask != 0)
        panel.controls.set(wanted);
}

void RealPanel::switch_off() {
    Open& panel = opened();
    drm_pmoled_settings wanted{};
    wanted.mask = DRM_PMOLED_SET_POWER;
    if (std::exchange(panel.on, false) != false)
        panel.controls.set(wanted);
}

void RealPanel::finish() {
    if (open_ && open_->on == false) {
        draw({}, std::nullopt);
        settings_before_.mask = DRM_PMOLED_SET_POWER | DRM_PMOLED_SET_CONTRAST;
        open_->controls.set(settings_before_);
    }
    close();
}

} // namespace pmoled::emulation
