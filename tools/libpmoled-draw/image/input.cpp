// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace pmoled {
namespace {

constexpr size_t read_size = 64 << 10;
constexpr size_t max_kept_bytes = 64 << 20;

} // namespace

Input::Input(const std::string& path) : name_(path) {
    read_from(open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

Input::Input(std::string name, std::string_view bytes)
    : name_(std::move(name)), ended_(true), buffer_(bytes.begin(), bytes.end()),
      end_(bytes.size()) {}

Input::Input(int fd, std::string name) : name_(std::move(name)) {
    read_from(fcntl(fd, F_DUPFD_CLOEXEC, 0));
}

void Input::read_from(int fd) {
    if (fd < 0)
        fail(std::strerror(errno));
    fd_ = Fd(fd);
    struct stat status = {};
    is_regular_file_ = fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
    buffer_.resize(read_size);
}

void Input::fill(size_t at_least) noexcept {
    while (end_ - begin_ < at_least && !ended_) {
        if (begin_ > 0)
            std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
        window_.clear();
        end_ -= begin_;
        begin_ = 0;
        if (buffer_.size() < at_least)
            buffer_.resize(at_least + read_size);
        const ssize_t count = ::read(fd_.get(), buffer_.data() + end_, buffer_.size() - end_);
        if (count > 0) {
            end_ += count;
        } else if (count < 0 && (errno == EINTR || errno == EAGAIN)) {
            // The program at the other end may have made the pipe non-blocking.
            pollfd event{fd_.get(), POLLIN, 0};
            poll(&event, 1, -1);
        } else {
            error_ = count < 0 ? errno : 0;
            ended_ = true;
        }
    }
}

size_t Input::read_some(std::span<uint8_t> out) noexcept {
    size_t done = 0;
    while (done < out.size()) {
        const std::string_view part = peek().substr(0, out.size() - done);
        if (part.empty())
            break;
        std::memcpy(out.data() + done, part.data(), part.size());
        consume(part.size());
        done += part.size();
    }
    return done;
}

void Input::read(std::span<uint8_t> out) {
    if (read_some(out) != out.size())
        fail_short();
}

std::string Input::read_up_to(size_t count) {
    std::string bytes;
    while (bytes.size() < count && !at_end()) {
        const std::string_view part = peek().substr(0, count - bytes.size());
        bytes += part;
        consume(part.size());
    }
    return bytes;
}

std::string Input::read_string(size_t count) {
    std::string bytes = read_up_to(count);
    if (bytes.size() < count)
        fail_short();
    return bytes;
}

void Input::skip(size_t count) {
    while (count > 0) {
        const size_t step = std::min(count, peek().size());
        if (step == 0)
            fail_short();
        consume(step);
        count -= step;
    }
}

bool Input::ready() const {
    pollfd event{fd_.get(), POLLIN, 0};
    return begin_ < end_ || ended_ || poll(&event, 1, 0) > 0;
}

std::optional<uint8_t> Input::byte_ahead(uint64_t distance) {
    if (distance < end_ - begin_ || !is_regular_file_) {
        const std::string_view bytes = distance < max_kept_bytes ? peek(distance + 1) : "";
        return distance < bytes.size() ? std::optional<uint8_t>(bytes[distance]) : std::nullopt;
    }
    const uint64_t beyond = distance - (end_ - begin_);
    if (beyond < window_start_ || beyond - window_start_ >= window_.size()) {
        window_.resize(read_size);
        window_start_ = beyond;
        const off_t at = lseek(fd_.get(), 0, SEEK_CUR) + static_cast<off_t>(beyond);
        window_.resize(std::max<ssize_t>(0, pread(fd_.get(), window_.data(), read_size, at)));
    }
    return window_.empty() ? std::nullopt : std::optional<uint8_t>(window_[beyond - window_start_]);
}

void Input::note(const PictureNote& note) {
    if (std::find(notes_.begin(), notes_.end(), note) == notes_.end())
        notes_.push_back(note);
}

std::vector<PictureNote> Input::take_notes() {
    const size_t first = std::exchange(notes_taken_, notes_.size());
    return {notes_.begin() + static_cast<std::ptrdiff_t>(first), notes_.end()};
}

void Input::fail(const std::string& cause) const {
    throw Error(name_ + ": " + cause);
}

void Input::fail_damaged(const std::string& cause) const {
    throw DamagedImage(name_, cause);
}

void Input::fail_short() const {
    fail_damaged(error_ ? std::strerror(error_) : "truncated: it ends before the image does");
}

} // namespace pmoled
