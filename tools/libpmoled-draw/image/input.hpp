// SPDX-License-Identifier: MIT
#pragma once

#include "common/file.hpp"
#include "pmoled/draw.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled {

// A file that is cut short or corrupt, as opposed to one that is past a limit.
class DamagedImage : public Error {
public:
    DamagedImage(const std::string& name, const std::string& cause)
        : Error(name + ": " + cause), cause_(cause) {}
    const std::string& cause() const { return cause_; }

private:
    std::string cause_;
};

// A file, a pipe or memory, read forwards only. It never waits for more bytes than it is asked
// for, so a frame on a pipe is complete as soon as its last byte is there.
class Input {
public:
    explicit Input(const std::string& path);
    Input(std::string name, std::string_view bytes);
    // Reads from a copy of the file descriptor.
    Input(int fd, std::string name);

    // These three do not throw, as C libraries call them. They come up short at the end of the
    // input and after an error; fail_short() then says which it was.
    std::string_view peek(size_t at_least = 1) noexcept {
        if (end_ - begin_ < at_least)
            fill(at_least);
        return {buffer_.data() + begin_, end_ - begin_};
    }
    void consume(size_t count) noexcept { begin_ += count; }
    size_t read_some(std::span<uint8_t> out) noexcept;

    void read(std::span<uint8_t> out);
    // These take memory as the bytes come, so a damaged length costs none.
    std::string read_up_to(size_t count);
    std::string read_string(size_t count);
    uint8_t byte() {
        if (at_end())
            fail_short();
        return buffer_[begin_++];
    }
    void skip(size_t count);
    bool at_end() {
        const bool ended = peek().empty();
        if (ended && error_)
            fail_short();
        return ended;
    }
    // Whether bytes, or the end, are there without waiting.
    bool ready() const;
    // The byte that far ahead, without consuming any. There is none past the end, nor further into
    // a pipe than it is wise to keep in memory.
    std::optional<uint8_t> byte_ahead(uint64_t distance);
    const std::string& name() const { return name_; }

    // Each note is kept once.
    void note(const PictureNote& note);
    // The notes since the last call. Their texts do not have the input's name.
    std::vector<PictureNote> take_notes();

    // Throw Error, with the input's name before the cause.
    [[noreturn]] void fail(const std::string& cause) const;
    [[noreturn]] void fail_damaged(const std::string& cause) const;
    [[noreturn]] void fail_short() const;

private:
    // Fails with errno if `fd` is negative.
    void read_from(int fd);
    // Reads until that many bytes are there, or the input ends.
    void fill(size_t at_least) noexcept;

    std::string name_;
    Fd fd_;
    int error_ = 0;
    bool ended_ = false;
    std::vector<char> buffer_;
    size_t begin_ = 0;
    size_t end_ = 0;
    // For byte_ahead(), a part of a regular file, and how far it starts after the buffer's end.
    std::string window_;
    uint64_t window_start_ = 0;
    bool is_regular_file_ = false;
    std::vector<PictureNote> notes_;
    size_t notes_taken_ = 0;
};

} // namespace pmoled
