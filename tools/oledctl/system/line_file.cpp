// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/line_file.hpp"

#include <sys/stat.h>

namespace pmoled {
namespace {

/// Empty for a pipe or a terminal, which keeps nothing that could be read or taken back.
std::optional<off_t> size_of_plain_file(const Fd& file) {
    struct stat status = {};
    if (fstat(file.get(), &status) != 0 || !S_ISREG(status.st_mode))
        return {};
    return status.st_size;
}

/// Keeps other users of this class out of a file, where its file system has locks.
class WriteLock {
public:
    explicit WriteLock(const Fd& file) : file_(file.get()) { set(F_WRLCK); }
    WriteLock(const WriteLock&) = delete;
    WriteLock& operator=(const WriteLock&) = delete;
    ~WriteLock() { set(F_UNLCK); }

private:
    void set(short type) const {
        struct flock whole_file = {};
        whole_file.l_type = type;
        fcntl(file_, F_SETLKW, &whole_file);
    }

    int file_;
};

} // namespace

LineFile::LineFile(const std::string& path, const std::string& what)
    : failure_("cannot write " + what + " to " + path),
      writer_(open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_NOCTTY | O_CLOEXEC, 0666)) {
    if (!writer_)
        throw_os_error(failure_);
    if (size_of_plain_file(writer_))
        reader_ = Fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

bool LineFile::ends_within_line(off_t size) const {
    char last = '\n';
    return size > 0 && pread(reader_.get(), &last, 1, size - 1) == 1 && last != '\n';
}

void LineFile::append(const std::string& line) const {
    const WriteLock lock(writer_);
    const std::optional<off_t> size = size_of_plain_file(writer_);
    // A power cut or an editor may have left a last line without its newline.
    const std::string text = (ends_within_line(size.value_or(0)) ? "\n" : "") + line + "\n";
    errno = ENOSPC; // what a short write means
    // A network file system may report a full disk only when the file is synced.
    if (write(writer_.get(), text.data(), text.size()) == std::ssize(text) &&
        (!size || fdatasync(writer_.get()) == 0))
        return;
    const int error = errno;
    if (size && ftruncate(writer_.get(), *size) != 0)
        throw_os_error(failure_, error, "The file may end in part of a line.");
    throw_os_error(failure_, error);
}

} // namespace pmoled
