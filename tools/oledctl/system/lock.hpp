// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/file.hpp"

namespace pmoled {

/// Lets one command at a time read something, change it and write it back. Another one waits until
/// this object is gone, or its process is.
class Lock {
public:
    /// What is guarded on the running system. They are taken in this order. Only Setup is held
    /// while systemd starts and stops services, which may run the commands that take the others.
    enum Subject {
        Setup, ///< the boot files, and the services that setup and keep arrange
        SavedSettings,
        Loans,   ///< held while a loan begins or ends
        Console, ///< where each terminal is, and where it came from
    };

    /// Does nothing unless this is root, as no other user could change these, or should hold root
    /// up.
    explicit Lock(Subject subject);
    /// Guards the setup of the system that is mounted at `root`; if that is empty, the running one.
    static Lock on_setup(const std::string& root);

private:
    Lock() = default;
    void wait_for(const std::string& path, int flags);

    Fd file_;
};

} // namespace pmoled
