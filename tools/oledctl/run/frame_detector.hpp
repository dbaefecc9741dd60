// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace pmoled::emulation {

// Nanoseconds of CLOCK_MONOTONIC.
using Time = int64_t;
constexpr Time millisecond = 1'000'000;

// Tells from a program's writes to the chip's RAM when there is a picture to show. The bus has no
// mark for the end of a frame, so one ends when all visible RAM has been written, when the program
// goes back over what it wrote, or when it pauses.
class FrameDetector {
public:
    // A pause this long ends an update of part of the picture.
    static constexpr Time short_pause = 20 * millisecond;
    // While the writes repeat the start of the last whole frame, only a pause this long ends it.
    static constexpr Time long_pause = 500 * millisecond;
    // Updates of parts are shown no more often than the first, and no later than the second.
    static constexpr Time shortest_part = 10 * millisecond;
    static constexpr Time longest_part = 100 * millisecond;

    // For each RAM address, whether it is on view.
    void set_visible(std::vector<bool> visible);

    // Call before each byte is stored. Returns true if it begins a new frame and the picture from
    // before it must be shown first; that picture then counts as shown.
    bool add_write(int address, Time now);
    // When to show the writes so far, unless more come. Nothing if all have been shown.
    std::optional<Time> deadline() const;
    bool has_whole_frame() const { return whole_frame_unshown_; }
    // Whether the writes that are not yet shown seem to be the first part of a whole frame.
    bool is_mid_frame() const;
    void mark_shown();
    // Moves the deadlines on, for time that the program spent waiting for us.
    void postpone(Time delay);

private:
    bool expects_whole_frame() const { return repeats_last_frame_ && trusts_repeats_; }
    void begin_frame();

    std::vector<bool> visible_;
    size_t visible_count_ = 0;

    // The addresses of the frame in progress, as a set and in order.
    std::vector<bool> written_;
    std::vector<int> order_;
    std::vector<int> last_whole_order_;
    bool repeats_last_frame_ = true;
    // False from a long pause that was in vain, until two whole frames come in a row: a program
    // that clears the screen and writes one line also seems to repeat the start of a frame.
    bool trusts_repeats_ = true;
    bool last_frame_was_whole_ = false;

    bool whole_frame_unshown_ = false;
    std::optional<Time> first_unshown_write_;
    Time last_write_ = 0;
};

} // namespace pmoled::emulation
