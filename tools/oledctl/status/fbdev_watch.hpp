// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/driver_panel.hpp"

namespace pmoled::status {

/// Notices when a program draws on a panel's /dev/fbN. The console does not count as one.
class FbdevWatch {
public:
    /// Notices nothing if the panel has no fbdev, or this user may not open it.
    explicit FbdevWatch(const DriverPanel& panel);

    /// Readable when a program has opened, written to or closed the device; or -1.
    int fd() const { return events_.get(); }
    /// Since the last call.
    bool was_drawn_on();
    /// Puts fbdev's picture back on the panel. Fails while a program is DRM master.
    bool show();

private:
    bool has_console() const;

    int index_;
    Fd device_, events_;
    bool open_elsewhere_ = false;
    int calls_until_look_ = 0;
    size_t cursor_bytes_ = 0;
    std::string pixels_, pixels_before_;
};

} // namespace pmoled::status
