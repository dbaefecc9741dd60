// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/fbdev_watch.hpp"

#include <fcntl.h>
#include <linux/fb.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

namespace pmoled::status {

FbdevWatch::FbdevWatch(const DriverPanel& panel) : index_(panel.device().fb_index()) {
    const std::string path = panel.device().fb_path();
    device_ = Fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    fb_fix_screeninfo layout{};
    fb_var_screeninfo mode{};
    if (!device_ || ioctl(device_.get(), FBIOGET_FSCREENINFO, &layout) != 0 ||
        ioctl(device_.get(), FBIOGET_VSCREENINFO, &mode) != 0)
        return;
    constexpr size_t cursor_pixels = size_t{8} * 16;
    cursor_bytes_ = cursor_pixels * mode.bits_per_pixel / 8;
    pixels_.resize(size_t{layout.line_length} * mode.yres);
    pixels_before_ = pixels_;
    events_ = Fd(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
    inotify_add_watch(fd(), path.c_str(), IN_OPEN | IN_MODIFY | IN_CLOSE);
    was_drawn_on();
}

bool FbdevWatch::has_console() const {
    fb_con2fbmap entry{1, 0};
    // This fails after the last terminal.
    for (; ioctl(device_.get(), FBIOGET_CON2FBMAP, &entry) == 0; entry.console++)
        if (static_cast<int>(entry.framebuffer) == index_)
            return true;
    return false;
}

bool FbdevWatch::was_drawn_on() {
    bool written = false, was_open = open_elsewhere_;
    // The events of a watched file have no names, and so are all of one size.
    for (inotify_event event{}; read(fd(), &event, sizeof event) > 0;) {
        written |= (event.mask & IN_MODIFY) != 0;
        open_elsewhere_ = !(event.mask & IN_CLOSE);
        was_open = true;
    }

    // Drawing through mmap makes no event, and shows only in the pixels. Reading them is costly,
    // so unless they are likely to have changed it is done only now and then.
    if (!was_open && calls_until_look_-- > 0)
        return false;
    calls_until_look_ = 4;
    pixels_.swap(pixels_before_);
    if (pread(device_.get(), pixels_.data(), pixels_.size(), 0) != std::ssize(pixels_))
        pixels_ = pixels_before_;
    if (written || pixels_ == pixels_before_)
        return written;
    if (!has_console()) {
        calls_until_look_ = 0;
        return true;
    }
    // The console changes the pixels too: all of them now and then, and its cursor all the time.
    size_t changed = 0;
    for (size_t i = 0; was_open && i < pixels_.size(); i++)
        changed += pixels_[i] != pixels_before_[i];
    return changed > cursor_bytes_;
}

bool FbdevWatch::show() {
    // A pan to where it already is.
    fb_var_screeninfo mode{};
    return ioctl(device_.get(), FBIOGET_VSCREENINFO, &mode) == 0 &&
           ioctl(device_.get(), FBIOPAN_DISPLAY, &mode) == 0;
}

} // namespace pmoled::status
