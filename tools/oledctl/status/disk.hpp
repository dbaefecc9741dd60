// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/status/worker.hpp"

namespace pmoled::status {

struct Usage {
    uint64_t used_bytes = 0;
    uint64_t total_bytes = 0;
};

/// Both fields are empty until the disk has been measured.
struct DiskReading {
    std::optional<Usage> usage = {};
    /// Why there is no usage, in a few words for the screen.
    std::string trouble = {};
};

/// How full the file system with a path is, as df counts it. Each new trouble gets a warning.
class Disk {
public:
    /// `fstab` is the file that lists the mount points.
    Disk(std::string path, const std::string& fstab);

    void measure(Millis now) { worker_.ask(now, path_); }
    /// Returns whether there is a new reading().
    bool collect(Millis now);
    bool is_awaited() const { return worker_.is_awaited(); }
    const DiskReading& reading() const { return reading_; }

private:
    std::string path_;
    Worker worker_;
    DiskReading reading_;
};

} // namespace pmoled::status
