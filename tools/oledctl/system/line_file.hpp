// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"

namespace pmoled {

/// A file that grows by whole lines only, also if several programs share it or the disk is full.
class LineFile {
public:
    /// Creates the file if need be. Throws Error, whose message calls the content `what`.
    LineFile(const std::string& path, const std::string& what);

    /// Adds the line and a newline, or throws Error and leaves the file as it was.
    void append(const std::string& line) const;

private:
    bool ends_within_line(off_t size) const;

    std::string failure_;
    Fd writer_;
    /// Open only for a plain file that this user may read.
    Fd reader_;
};

} // namespace pmoled
