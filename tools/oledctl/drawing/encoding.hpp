// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pmoled {

// What was wrong with the bytes.
struct EncodingDoubts {
    // Bytes that fit no character became U+FFFD.
    bool invalid = false;
    // There were zero bytes, and nothing had named the encoding.
    bool zeros = false;

    bool operator==(const EncodingDoubts&) const = default;
};

std::string to_utf8(std::u32string_view text);

// Turns bytes, in pieces cut anywhere, into characters.
class TextDecoder {
public:
    // `encoding` is a name that iconv knows; any other throws a usage error. Without it the text is
    // UTF-8. A byte-order mark overrides both. Nothing is guessed.
    explicit TextDecoder(const std::string& encoding = "");

    // With `last`, a character that is still incomplete counts as invalid.
    std::u32string decode(std::string_view bytes, bool last);
    const EncodingDoubts& doubts() const { return doubts_; }
    const std::string& encoding() const { return encoding_; }

private:
    void open(const std::string& encoding);
    bool read_byte_order_mark(bool last);

    std::unique_ptr<void, int (*)(void*)> converter_{nullptr, nullptr};
    std::string encoding_;
    bool is_default_encoding_;
    bool started_ = false;
    size_t unit_size_ = 1;
    std::string pending_;
    EncodingDoubts doubts_;
};

} // namespace pmoled
