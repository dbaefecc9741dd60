// SPDX-License-Identifier: MIT
// What the libraries throw. <pmoled/pmoled.hpp> includes this.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace pmoled {

/// What went wrong with a panel. A wrong argument is a std::invalid_argument instead, and changes
/// nothing. The library never prints.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& cause, std::string hint = {})
        : std::runtime_error(cause), hint_(std::move(hint)) {}

    /// What the user can do about it; may be empty.
    const std::string& hint() const { return hint_; }

private:
    std::string hint_;
};

/// No panel has that name, several have, or it has been removed.
struct NoPanelError : Error {
    using Error::Error;
};

/// This user may not use the panel, or read its picture.
struct AccessError : Error {
    using Error::Error;
};

/// Another program is drawing on the panel, or testing it.
struct BusyError : Error {
    using Error::Error;
};

} // namespace pmoled
