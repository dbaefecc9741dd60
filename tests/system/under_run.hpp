// SPDX-License-Identifier: GPL-2.0-only
// Starting programs under "oledctl run".
#pragma once

#include "oledctl_run.hpp"
#include "support/i2c_trace.hpp"

#include <csignal>
#include <sys/stat.h>
#include <unistd.h>

namespace pmoled::vm::ctl {

constexpr gid_t bus_group = 998;
inline const User pi_user{1000, {video_group, bus_group}};

// As Raspberry Pi OS has it.
inline void share_bus(const Board& board) {
    check(chown(board.bus_device().c_str(), 0, bus_group), "chown");
    check(chmod(board.bus_device().c_str(), 0660), "chmod");
}

inline Words under_run(Words options, const Words& program) {
    options.insert(options.begin(), {"oledctl", "run"});
    options.push_back("--");
    options.insert(options.end(), program.begin(), program.end());
    return options;
}

inline Words c_program(const std::string& device, const std::string& open = "open",
                       const std::string& write = "write") {
    return {"i2c-client", device, open, write};
}

inline Picture noise(uint32_t seed) {
    return Picture::random(128, 64, seed);
}

inline Result succeed(const Words& words, const std::string& input = "") {
    const Result result = run(words, {.input = input, .user = pi_user, .limit = 4 * patience});
    EXPECT_EQ(result.status, 0) << result;
    return result;
}

} // namespace pmoled::vm::ctl
