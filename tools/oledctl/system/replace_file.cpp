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
        fchmod(file, existed ? old.st_mode & 07777 : content.new_mode);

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

/// Whether a temporary file can be made, and renamed to this path with no loss of links or owner.
bool may_be_replaced(const std::string& path) {
    // These name a file that is open already.
    if (path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/"))
        return false;
    struct stat file = {}, directory = {};
    if (lstat(path.c_str(), &file) != 0)
        return access(directory_of(path).c_str(), R_OK) == 0;
    const std::string parent = directory_of(real_path(path));
    return stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) && file.st_nlink == 1 &&
           stat(parent.c_str(), &directory) == 0 && directory.st_dev == file.st_dev &&
           (geteuid() == 0 || (file.st_uid == geteuid() && file.st_gid == getegid())) &&
           access(path.c_str(), W_OK) == 0 && access(parent.c_str(), R_OK | W_OK) == 0;
}

/// A plain file gets room for all of the bytes before the first is written.
void write_in_place(const std::string& path, const std::string& bytes) {
    const std::string failure = "cannot write " + path;
    const Fd file(open(path.c_str(), O_WRONLY | O_CREAT | O_NOCTTY | O_CLOEXEC, 0666));
    struct stat old = {};
    require(file && fstat(file.get(), &old) == 0, failure);
    const bool plain = S_ISREG(old.st_mode);
    if (plain && std::ssize(bytes) > old.st_size) {
        if (const int error =
                posix_fallocate(file.get(), old.st_size, std::ssize(bytes) - old.st_size)) {
            require(ftruncate(file.get(), old.st_size) == 0, failure);
            throw_os_error(failure, error);
        }
    }
    errno = ENOSPC; // what a short write means
    require(write(file.get(), bytes.data(), bytes.size()) == std::ssize(bytes) &&
                (!plain || ftruncate(file.get(), std::ssize(bytes)) == 0),
            failure);
}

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

void write_output_file(const std::string& path, const std::string& bytes) {
    if (!may_be_replaced(path))
        return write_in_place(path, bytes);
    const mode_t mask = umask(0);
    umask(mask);
    replace_files({{.path = path, .text = bytes, .new_mode = 0666 & ~mask}});
}

void make_parent_directories(const std::string& path) {
    for (size_t slash = 0; (slash = path.find('/', slash + 1)) != path.npos;)
        if (mkdir(path.substr(0, slash).c_str(), 0755) == 0)
            chmod(path.substr(0, slash).c_str(), 0755); // whatever the umask
}

void rename_file(const std::string& from, const std::string& to) {
    const Fd directory = open_directory_of(to);
    require(std::rename(from.c_str(), to.c_str()) == 0 && sync_directory(directory),
            "cannot rename " + from);
}

std::string set_aside(const std::string& path, const std::string& suffix) {
    std::string unused = path + suffix;
    struct stat status = {};
    for (int number = 2; lstat(unused.c_str(), &status) == 0; number++)
        unused = path + suffix + "." + std::to_string(number);
    rename_file(path, unused);
    return unused;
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
