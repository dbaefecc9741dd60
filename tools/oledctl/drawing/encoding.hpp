// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pmoled {

// What the decoder had to make the best of.
struct EncodingDoubts {
    // Bytes that were not UTF-8 were taken for Windows-1252, which includes Latin-1.
    bool guessed = false;
    // Bytes that fit no character became U+FFFD.
    bool invalid = false;
    // There were zeros, as in UTF-16 without a byte-order mark.
    bool zeros = false;

    bool operator==(const EncodingDoubts&) const = default;
};

// Turns bytes, in pieces cut anywhere, into characters.
class TextDecoder {
public:
    // `encoding` is a name that iconv knows; any other throws a usage error. Without it the text is
    // UTF-8. A byte-order mark overrides both.
    explicit TextDecoder(const std::string& encoding = "");

    // With `last`, a character that is still incomplete counts as invalid.
    std::u32string decode(std::string_view bytes, bool last);
    const EncodingDoubts& doubts() const { return doubts_; }

private:
    void open(const std::string& encoding);
    bool read_byte_order_mark(bool last);
    char32_t replace_invalid(std::string_view& rest);

    std::unique_ptr<void, int (*)(void*)> converter_{nullptr, nullptr};
    bool may_guess_;
    bool started_ = false;
    size_t unit_size_ = 1;
    std::string pending_;
    EncodingDoubts doubts_;
};

} // namespace pmoled
