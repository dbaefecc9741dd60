// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "libpmoled/file.hpp"

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pmoled {

// A file, a pipe or memory, read forwards only. It never waits for more bytes than it is asked
// for, so a frame on a pipe is complete as soon as its last byte is there.
class Input {
public:
    // "-" is standard input.
    explicit Input(const std::string& path);
    Input(std::string name, std::string_view bytes);

    // These three do not throw, as C libraries call them. They come up short at the end of the
    // input and after an error; fail_short() then says which it was.
    std::string_view peek(size_t at_least = 1) noexcept;
    void consume(size_t count) noexcept { begin_ += count; }
    size_t read_some(std::span<uint8_t> out) noexcept;

    void read(std::span<uint8_t> out);
    uint8_t byte();
    void skip(size_t count);
    bool at_end();
    // Whether bytes, or the end, arrive within the time.
    bool ready(std::chrono::milliseconds within = {}) const;
    bool is_terminal() const;

    // Throw std::runtime_error, with the input's name before the cause.
    [[noreturn]] void fail(const std::string& cause) const;
    [[noreturn]] void fail_short() const;

private:
    std::string name_;
    Fd fd_;
    int error_ = 0;
    bool ended_ = false;
    std::vector<char> buffer_;
    size_t begin_ = 0;
    size_t end_ = 0;
};

} // namespace pmoled
