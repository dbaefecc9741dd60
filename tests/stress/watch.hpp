// SPDX-License-Identifier: GPL-2.0-only
// For tests that upset a panel: whether it is well again, and since when.
#pragma once

#include "support/ioctl.hpp"
#include "vm/board.hpp"

namespace pmoled::vm {

constexpr Duration after_error = 1s;
constexpr Duration after_absence = 2s;
constexpr Duration after_silent_fault = 10s;

// Takes the board's observer. Its times are the kernel's stamps on bus events.
class Watch {
public:
    // The panel is healthy now: its registers are remembered.
    explicit Watch(Board& board);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    // How picture and registers differ from what they should be; empty if they do not.
    std::string wrong(const Picture& picture);
    // Waits for traffic later than `since` that leaves nothing wrong, and is followed by that
    // much quiet. Returns the time up to its last message, or nothing if it never comes.
    std::optional<Duration> recovery(const Picture& picture, int64_t since, Duration quiet = 0ms);
    // Waits for the fault of Board::fail_after() to strike, and returns when it did.
    int64_t struck();
    uint64_t bytes(); // sent so far, as Board::fail_after() counts them

private:
    Board& board_;
    sim::Registers healthy_;
    int64_t last_ns_ = 0;
    int64_t cut_ns_ = 0;
    uint64_t bytes_ = 0;
};

// An SH1106 or CH chip whose pump has been switched off, which only a thorough refresh undoes.
bool needs_power_cycle(Board& board);

// Sideways over the whole picture, at a speed that every hardware scroll has; or stops.
drm_pmoled_scroll set_scroll(int card, bool on, uint32_t flags = 0);

} // namespace pmoled::vm
