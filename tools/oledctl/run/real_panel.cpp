// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/run/real_panel.hpp"

#include "common/tree_node.hpp"
#include "oledctl/cli/report.hpp"

#include <algorithm>

namespace pmoled::emulation {

sim::Module module_of(const DriverPanel& panel) {
    sim::Module module = sim::find_module(panel.info().panel);
    const TreeNode node = TreeNode::of_device(panel.device().sysfs);
    const auto read_number = [&](const std::string& property, int& value) {
        value = static_cast<int>(node.cell("pmoled," + property).value_or(value));
    };
    read_number("width", module.width);
    read_number("height", module.height);
    read_number("com-offset", module.com_offset);
    // On the SH1107 and SH1108 a RAM column is a COM line.
    if (module.controller == sim::Controller::SH1108)
        read_number("column-offset", module.com_offset);
    else if (module.controller != sim::Controller::SH1107)
        read_number("column-offset", module.seg_offset);

    if (const std::string layout = node.text("pmoled,com-layout"); !layout.empty()) {
        using enum sim::ComLayout;
        const bool swapped = layout.find("swapped") != std::string::npos;
        module.com_layout = layout.starts_with("sequential")
                                ? (swapped ? SequentialSwapped : Sequential)
                                : (swapped ? AlternateSwapped : Alternate);
    }
    if (node.has("pmoled,internal-iref"))
        module.needs_internal_iref = true;
    return module;
}

RealPanel::RealPanel(const DriverPanel& panel, const sim::Module& emulated)
    : device_(panel.device()), info_(panel.info()), settings_before_(panel.settings()) {
    // A program that was written for this very panel already turns its picture to suit the way
    // that it is mounted, so the driver's turn is undone. Any other is shown upright.
    if (emulated.name != info_.panel) {
        info_.rotation = info_.mirror = 0;
        const Size size = panel.size();
        if (size != Size{emulated.width, emulated.height})
            warn("the program's " + size_text(emulated.width, emulated.height) + " picture is " +
                 (emulated.width > size.width || emulated.height > size.height ? "cropped to"
                                                                               : "centred on") +
                 " this " + size_text(size.width, size.height) + " panel");
    }
}

RealPanel::Open& RealPanel::opened() {
    // A panel that has been unbound may come back as another card.
    if (!open_)
        open_.emplace(DriverPanel(device_.is_called(device_.card) ? device_.card : device_.device));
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

// The driver can do it if the band is a rectangle that is wholly on the panel, and it has the
// speed.
bool RealPanel::start_scroll(const BandScroll& scroll) {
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
    const Range columns{left, right - left + 1}, rows{top, bottom - top + 1};
    const double thousandths = scroll.pixels_per_second * 1000;
    int dx = scroll.dx, dy = scroll.dy;
    for (uint32_t angle = 0; angle < info_.rotation; angle += 90)
        dy = std::exchange(dx, -dy);
    const NamedDirection* way = direction_of(info_.mirror & DRM_PMOLED_MIRROR_X ? -dx : dx,
                                             info_.mirror & DRM_PMOLED_MIRROR_Y ? -dy : dy);
    if (!way || count == 0 || count != scroll.band.lit_count() ||
        count != columns.count * rows.count || thousandths < DRM_PMOLED_MIN_SPEED ||
        thousandths > DRM_PMOLED_MAX_SPEED)
        return false;
    open_->panel.scroll(way->direction,
                        {.speed = scroll.pixels_per_second, .rows = rows, .columns = columns});
    return true;
}

bool RealPanel::draw(const sim::Picture& picture, const std::optional<BandScroll>& scroll) {
    Open& open = opened();
    if (std::exchange(open.may_be_scrolling, false))
        open.panel.stop_scroll();
    Bitmap bitmap = place(picture);
    if (open.picture != bitmap)
        open.panel.show(bitmap);
    open.picture = std::move(bitmap);
    open.may_be_scrolling = scroll && start_scroll(*scroll);
    return open.may_be_scrolling;
}

void RealPanel::switch_on(int contrast) {
    Open& open = opened();
    if (std::exchange(open.contrast, contrast) != contrast)
        open.panel.set_contrast(contrast);
    if (std::exchange(open.on, true) != true)
        open.panel.set_power(true);
    if (!std::exchange(was_switched_on_, true))
        open.panel.warn_if_dark();
}

void RealPanel::switch_off() {
    Open& open = opened();
    if (std::exchange(open.on, false) != false)
        open.panel.set_power(false);
}

void RealPanel::finish(bool blank) {
    if (blank || (open_ && open_->on == false)) {
        draw({}, std::nullopt);
        settings_before_.mask = DRM_PMOLED_SET_POWER | DRM_PMOLED_SET_CONTRAST;
        open_->panel.set(settings_before_);
    }
    close();
}

} // namespace pmoled::emulation
