// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/driver_panel.hpp"
#include "oledctl/status/fbdev_watch.hpp"
#include "oledctl/status/kms.hpp"
#include "oledctl/status/sensors.hpp"

#include <memory>

namespace pmoled::status {

/// A panel that we draw on only while no other program does.
///
/// A KMS program fails if the card has a master when it starts. So this is master only while it
/// queues the commit that puts its framebuffer on show, and never waits for the bus meanwhile.
/// Later pictures need no master, and any other program can replace the framebuffer at will.
class SharedScreen {
public:
    /// A picture that another program has left stays for `return_after`.
    SharedScreen(DriverPanel panel, Millis return_after);
    ~SharedScreen();

    /// Looks at what other programs have done, and gives way or comes back. Call it every second,
    /// and when fd() is readable.
    void update(Millis now);
    /// -1 while there is nothing to wait for.
    int fd() const { return on_show_ ? fbdev_.fd() : -1; }
    /// Shows this now, or on coming back.
    void set_picture(Bitmap picture);
    /// Makes the next update() come back, unless the other program is still running.
    void stop_waiting();

private:
    struct Output;

    bool held() const;
    bool try_to_be_master();
    void give_way_to_fbdev();
    void come_back();
    void send_picture();

    DriverPanel panel_;
    Fd card_;
    Millis return_after_;
    FbdevWatch fbdev_;
    /// Made once we have been master.
    std::unique_ptr<Output> output_;
    Bitmap picture_;
    bool unsent_ = false;
    bool on_show_ = false;
    /// KMS's number for fbdev's framebuffer, once known.
    uint32_t fbdev_id_ = 0;
    uint64_t frames_seen_;
    Millis wait_until_ = 0;
};

} // namespace pmoled::status
