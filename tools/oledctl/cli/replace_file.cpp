// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/replace_file.hpp"

#include "libpmoled/error.hpp"
#include "libpmoled/file.hpp"

#include <cstdio>
#include <cstdlib>

#include <fcntl.h>
#include <sys/stat.h>

namespace pmoled {

void replace_file(const std::string& path, const std::string& content) {
    struct stat old = {};
    const bool existed = stat(path.c_str(), &old) == 0;
    const std::string target = existed ? real_path(path) : path;
    std::string temporary = target + ".XXXXXX";
    const Fd file(mkostemp(temporary.data(), O_CLOEXEC));
    if (!file) {
        const int error = errno;
        throw os_error("cannot write " + path, error, error == EACCES ? "Run this with sudo." : "");
    }
    // This fails on FAT, which has no permissions.
    fchmod(file.get(), existed ? old.st_mode & 07777 : 0644);
    errno = ENOSPC; // what a short write means
    if (write(file.get(), content.data(), content.size()) != std::ssize(content) ||
        fsync(file.get()) != 0 || std::rename(temporary.c_str(), target.c_str()) != 0) {
        const int error = errno;
        unlink(temporary.c_str());
        throw os_error("cannot write " + path, error);
    }
    // The new name lasts only once its directory is on the disk too.
    const std::string directory = target.substr(0, target.rfind('/') + 1) + ".";
    fsync(Fd(open(directory.c_str(), O_RDONLY | O_CLOEXEC)).get());
}

} // namespace pmoled
