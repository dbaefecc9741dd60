// SPDX-License-Identifier: GPL-2.0-only
//
// FAT has no journal, so the order of the writes is all that protects a file. A file's size and
// first cluster are in its directory entry, and a table says which clusters are in use. In Linux:
//
//  - An fsync of a file writes its data, then its entry, then the table.
//  - An fsync of a directory writes the names that came and went, then the table. It does not
//    write a file's size or cluster: after a rename, the entry still has the replaced file's.
//  - A replaced or removed file's clusters are freed when it is last closed.
//
// fsck empties a file whose entry has a free cluster, or the cluster of another entry. So neither
// may ever be on the disk.
#include "oledctl/system/replace_file.hpp"

#include "common/file.hpp"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>

namespace pmoled {
namespace {

/// Follows a file's name in the names of its temporary files.
constexpr const char* unfinished_mark = ".pmoled-new";

void require(bool done, const std::string& what) {
    if (const int error = errno; !done)
        throw_os_error(what, error, error == EACCES ? "Run this with sudo." : "");
}

Fd open_directory_of(const std::string& path) {
    return Fd(open(directory_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
}

/// Some network and shared file systems cannot sync a directory, and need not.
bool sync_directory(const Fd& directory) {
    return fsync(directory.get()) == 0 || errno == EINVAL;
}

/// An empty file beside another, which is removed with this object unless it was renamed.
struct TemporaryFile {
    std::string path;
    const Fd file;

    explicit TemporaryFile(const std::string& beside)
        : path(beside + unfinished_mark + "XXXXXX"), file(mkostemp(path.data(), O_CLOEXEC)) {
        require(static_cast<bool>(file), "cannot write " + beside);
    }
    ~TemporaryFile() { unlink(path.c_str()); }
};

/// A file's new content, on the disk but not yet under the file's name.
class Replacement {
public:
    explicit Replacement(const FileContent& content)
        : path_(real_path(content.path).empty() ? content.path : real_path(content.path)),
          temporary_(path_), directory_(open_directory_of(path_)) {
        const int file = temporary_.file.get();
        struct statfs disk = {};
        check(fstatfs(file, &disk) == 0);
        const bool fat = disk.f_type == MSDOS_SUPER_MAGIC;

        // FAT has one owner for all files, and of the mode only a mark for read-only.
        struct stat old = {};
        const bool existed =
            stat((content.copy_of.empty() ? path_ : content.copy_of).c_str(), &old) == 0;
        require(!existed || fat || fchown(file, old.st_uid, old.st_gid) == 0,
                "cannot keep the owner of " + path_);
        fchmod(file, existed ? old.st_mode & 07777 : 0644);

        errno = ENOSPC; // what a short write means
        check(write(file, content.text.data(), content.text.size()) == std::ssize(content.text));
        // On FAT the temporary file's entry stays empty on the disk, so that it never has the same
        // cluster as the file's own.
        constexpr int write_and_wait =
            SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER;
        check((fat ? sync_file_range(file, 0, 0, write_and_wait) : fsync(file)) == 0);
        if (access(path_.c_str(), F_OK) != 0)
            room_for_name_.emplace(path_);
        check(sync_directory(directory_));
    }

    void take_the_name() {
        room_for_name_.reset();
        Fd old(open(path_.c_str(), O_PATH | O_CLOEXEC));
        check(std::rename(temporary_.path.c_str(), path_.c_str()) == 0);
        // The kernel may have written the temporary entry by itself, so that goes first. A new
        // name cannot wait for this, as it would be written with no content.
        check(!old || sync_directory(directory_));
        check(fsync(temporary_.file.get()) == 0);
        old = Fd();
        check(sync_directory(directory_));
    }

private:
    void check(bool done) const { require(done, "cannot write " + path_); }

    const std::string path_;
    const TemporaryFile temporary_;
    const Fd directory_;
    /// Holds a place in the directory for a new name. If the rename made the directory grow, the
    /// file's fsync would add a cluster to it that still has old data on the disk.
    std::optional<TemporaryFile> room_for_name_;
};

} // namespace

void check_plain_file(const std::string& path, const std::string& root) {
    struct stat status = {};
    if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode))
        throw Error(path + " is not a plain file");
    std::string existing = path;
    while (lstat(existing.c_str(), &status) != 0 && existing != directory_of(existing))
        existing = directory_of(existing);
    const std::string real = real_path(existing), top = real_path(root);
    if (real.empty())
        throw Error(existing + " is a link that leads nowhere");
    if (top != "/" && !(real + "/").starts_with(top + "/"))
        throw Error(path + " leads out of " + root + ", to " + real);
}

void replace_files(const std::vector<FileContent>& files, const std::string& root) {
    for (const FileContent& file : files)
        check_plain_file(file.path, root);
    std::list<Replacement> ready;
    for (const FileContent& file : files)
        ready.emplace_back(file);
    for (Replacement& replacement : ready)
        replacement.take_the_name();
}

std::string as_pattern(const std::string& path) {
    std::string pattern;
    for (const char letter : path)
        pattern += std::string(std::strchr("*?[\\", letter) ? "\\" : "") + letter;
    return pattern;
}

void remove_unfinished(const std::string& path) {
    for (const std::string& left : find_paths(as_pattern(path) + unfinished_mark + "*"))
        remove_file(left);
}

bool remove_file(const std::string& path) {
    remove_unfinished(path);
    const Fd directory = open_directory_of(path);
    Fd file(open(path.c_str(), O_PATH | O_NOFOLLOW | O_CLOEXEC));
    if (!file && (errno == ENOENT || errno == ENOTDIR))
        return false;
    require(unlink(path.c_str()) == 0 && sync_directory(directory), "cannot remove " + path);
    file = Fd();
    require(sync_directory(directory), "cannot remove " + path);
    return true;
}

} // namespace pmoled
