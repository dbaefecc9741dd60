// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"

namespace pmoled {

/// Settles which of several commands has its way: the one that started last. Each has a read lock
/// on one byte of a file, at the offset of the time when it started. That needs no right to write,
/// so it works between users, and it leaves nothing behind.
class Precedence {
public:
    /// `path` is any file or directory that all the commands can read.
    explicit Precedence(const std::string& path);

    /// Gives earlier commands the time to notice this one and end. One that has been stopped, as
    /// by Ctrl-Z, is not waited for long.
    void wait_for_earlier() const;
    bool is_overtaken() const;

private:
    /// A length of 0 reaches to the end.
    bool is_locked(off_t start, off_t length) const;

    Fd file_;
    off_t own_byte_ = 0;
};

} // namespace pmoled
