// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "film.hpp"
#include "support/kms.hpp"

#include <deque>

namespace pmoled::bench {

// Flips round pictures that were drawn beforehand, so that the kernel has nothing else to do.
class Flipper {
public:
    Flipper(vm::Board& board, Frames frames)
        : board_(board), frames_(std::move(frames)), kms_(board.card()) {
        for (const Picture& frame : frames_)
            buffers_.emplace_back(kms_).draw(frame);
        kms_.set_crtc(buffers_[0]);
        for (size_t i = 0; i < frames_.size(); i++) {
            flip();
            check();
        }
    }

    void flip() {
        shown_ = (shown_ + 1) % frames_.size();
        kms_.flip(buffers_[shown_]);
    }

    // The simulator reads the bus now. It wakes by itself only when 64 KiB are waiting.
    void check() { require_picture(board_.glass(), frames_[shown_], shown_); }

private:
    vm::Board& board_;
    Frames frames_;
    vm::Kms kms_;
    std::deque<vm::Buffer> buffers_;
    size_t shown_ = 0;
};

} // namespace pmoled::bench
