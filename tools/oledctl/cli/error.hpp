// SPDX-License-Identifier: GPL-2.0-only
// How a command ends. Besides these errors it may throw any of the library's.
#pragma once

#include "common/file.hpp"
#include "oledctl/system/warn.hpp"

namespace pmoled {

/// Exit codes. Scripts depend on these numbers; the man page lists them.
enum class Exit {
    Ok = 0,
    Failure = 1,
    Usage = 2,
    TestFailed = 3,
    NoPanel = 4,
    Denied = 5,
    Busy = 6,
};

/// The command line is wrong, and nothing was changed.
struct UsageError : Error {
    using Error::Error;
};

/// A test was carried out, and found nothing that works.
struct TestFailedError : Error {
    using Error::Error;
};

} // namespace pmoled
