// SPDX-License-Identifier: GPL-2.0-only
// The machine that the tests under systemd share.
#pragma once

#include "support/test.hpp"

namespace pmoled::vm {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr int overlay_contrast = 40;
constexpr auto boot_time = 10min;

inline std::string must_run(const std::string& command) {
    const Result result = shell("set -e; " + command, {.limit = boot_time});
    EXPECT_EQ(result.status, 0) << command << "\n" << result;
    return result.out;
}

/// Waits until udev and systemd have done all that they have been asked to.
inline void settle() {
    must_run("udevadm settle --timeout=600");
    EXPECT_TRUE(
        eventually([] { return shell("systemctl list-jobs --no-legend").out.empty(); }, boot_time));
}

/// The machine has two panels. Without a monitor, the kernel puts the console on the first.
struct Boot : testing::Test {
    static inline std::optional<Board> first, second;

    static void wire_up(bool driver_loaded) {
        if (!driver_loaded)
            must_run("rmmod pmoled_i2c");
        first.emplace(BoardOptions{.properties = {{"pmoled,contrast", overlay_contrast}},
                                   .wait = driver_loaded});
        second.emplace(BoardOptions{.panel = "sh1106-128x64",
                                    .properties = {{"label", "back door"}},
                                    .wait = driver_loaded});
        setenv("OLEDCTL_DEVICE", first->name().c_str(), 1);
    }

    static void start_systemd() {
        write_file("/vm/start-systemd", "\n");
        ASSERT_TRUE(eventually([] { return exists("/run/systemd/private"); }, boot_time));
        shell("systemctl is-system-running --wait", {.limit = boot_time});
        settle();
    }

    static void TearDownTestSuite() {
        allow_time(boot_time);
        must_run("journalctl --no-pager >/out/journal.txt;"
                 "systemctl start --job-mode=replace-irreversibly stopped.target;"
                 "mkdir -p /out/disk /var/lib/systemd/backlight;"
                 "tar -c -C / etc/pmoled var/lib/systemd/backlight | tar -x -C /out/disk");
        second.reset();
        first.reset();
    }
};

/// As the second boot, but with vc4 and v3d switched off in the device tree.
struct ThirdBoot : Boot {};

} // namespace pmoled::vm
