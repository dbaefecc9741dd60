// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/disk.hpp"

#include "oledctl/cli/error.hpp"

#include <cctype>
#include <cstring>
#include <memory>

#include <dirent.h>
#include <mntent.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

namespace pmoled::status {
namespace {

bool is_mount_point(const std::string& path) {
    // This is the kernel's STATX_ATTR_MOUNT_ROOT, which musl's headers lack.
    constexpr uint64_t is_root_of_mount = 0x2000;
    struct statx status = {};
    statx(AT_FDCWD, path.c_str(), 0, 0, &status);
    return status.stx_attributes & is_root_of_mount;
}

/// False for a folder that this user may not list.
bool is_empty_folder(const std::string& path) {
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
    if (!folder)
        return false;
    while (const dirent* entry = readdir(folder.get()))
        if (std::strcmp(entry->d_name, ".") != 0 && std::strcmp(entry->d_name, "..") != 0)
            return false;
    return true;
}

/// A program may have written into the folder while its disk was away, so it need not be empty.
bool lacks_its_fstab_mount(const std::string& path, const std::string& fstab) {
    const std::string inside = real_path(path) + '/';
    const std::unique_ptr<FILE, int (*)(FILE*)> table(setmntent(fstab.c_str(), "r"), endmntent);
    while (const mntent* entry = table ? getmntent(table.get()) : nullptr) {
        std::string point = entry->mnt_dir;
        point.erase(point.find_last_not_of('/') + 1);
        if (!point.empty() && inside.starts_with(point + '/') && !is_mount_point(point))
            return true;
    }
    return false;
}

/// Returns the used and the total bytes, or else the trouble and perhaps its cause, a line each.
std::string examine_disk(const std::string& path, const std::string& fstab) {
    static_assert(sizeof(fsblkcnt_t) == 8, "statvfs would fail on a large disk");
    struct statvfs disk = {};
    if (statvfs(path.c_str(), &disk) != 0) {
        const int error = errno;
        const std::string trouble = error == ENOENT   ? "not found"
                                    : error == EACCES ? "no access"
                                                      : "failed";
        return trouble + '\n' + std::strerror(error);
    }
    if (!is_mount_point(path) && (is_empty_folder(path) || lacks_its_fstab_mount(path, fstab)))
        return "not mounted";
    const uint64_t used = disk.f_blocks - disk.f_bfree, total = used + disk.f_bavail;
    // A system that runs from memory may have no disk, which is no trouble.
    if (total == 0 && path != "/")
        return "not a disk";
    return std::to_string(used * disk.f_frsize) + '\n' + std::to_string(total * disk.f_frsize);
}

} // namespace

Disk::Disk(std::string path, const std::string& fstab)
    : path_(std::move(path)),
      worker_([fstab](const std::string& asked) { return examine_disk(asked, fstab); }) {}

bool Disk::collect(Millis now) {
    const std::optional<std::string> answer = worker_.take_answer(now);
    if (!answer && !worker_.timed_out())
        return false;
    const std::vector<std::string> lines = lines_of(answer.value_or("timed out"));
    if (std::isdigit(lines[0][0])) {
        reading_ = {.usage = Usage{std::stoull(lines[0]), std::stoull(lines[1])}};
        return true;
    }
    if (reading_.trouble == lines[0])
        return false;
    reading_ = {.trouble = lines[0]};
    warn("cannot measure the disk at " + path_ + ": " + lines.back());
    return true;
}

} // namespace pmoled::status
