// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/lock.hpp"

#include "common/panel_device.hpp"
#include "oledctl/system/replace_file.hpp"

#include <cstdio>

#include <sys/file.h>

namespace pmoled {

Lock::Lock(Subject subject) {
    if (geteuid() != 0)
        return;
    constexpr const char* names[] = {"/lock-setup", "/lock-saved", "/lock-loans", "/lock-console"};
    const std::string path = std::string(state_directory) + names[subject];
    make_parent_directories(path);
    wait_for(path, O_RDWR | O_CREAT);
}

Lock Lock::on_setup(const std::string& root) {
    if (root.empty() || real_path(root) == "/")
        return Lock(Setup);
    // Locking the directory itself needs no privilege, and leaves no file in the user's image.
    Lock lock;
    if (!real_path(root).empty())
        lock.wait_for(root, O_RDONLY);
    return lock;
}

void Lock::wait_for(const std::string& path, int flags) {
    file_ = Fd(open(path.c_str(), flags | O_CLOEXEC, 0600));
    if (!file_)
        throw_os_error("cannot open " + path);
    if (flock(file_.get(), LOCK_EX | LOCK_NB) == 0)
        return;
    if (isatty(STDERR_FILENO))
        std::fputs("Waiting for another oledctl command to finish.\n", stderr);
    if (flock(file_.get(), LOCK_EX) != 0)
        throw_os_error("cannot lock " + path);
}

} // namespace pmoled
