// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/encoding.hpp"

#include "oledctl/cli/error.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdint>

namespace pmoled {
namespace {

using namespace std::string_view_literals;

constexpr struct {
    std::string_view bytes;
    const char* encoding;
} byte_order_marks[] = {{"\xff\xfe\0\0"sv, "UTF-32LE"},
                        {"\0\0\xfe\xff"sv, "UTF-32BE"},
                        {"\xff\xfe", "UTF-16LE"},
                        {"\xfe\xff", "UTF-16BE"},
                        {"\xef\xbb\xbf", "UTF-8"}};

// Like iconv(), but appends to `text` and takes from `bytes`. Returns errno, or 0.
int convert_to_characters(iconv_t converter, std::string_view* bytes, std::u32string& text) {
    char32_t buffer[256];
    char* out = reinterpret_cast<char*>(buffer);
    size_t room = sizeof(buffer);
    char* in = bytes ? const_cast<char*>(bytes->data()) : nullptr;
    size_t left = bytes ? bytes->size() : 0;
    const int error = iconv(converter, &in, &left, &out, &room) == SIZE_MAX ? errno : 0;
    text.append(buffer, (sizeof(buffer) - room) / sizeof(char32_t));
    if (bytes)
        bytes->remove_prefix(bytes->size() - left);
    return error;
}

} // namespace

std::string to_utf8(std::u32string_view text) {
    std::string bytes(4 * text.size(), 0);
    auto* const start = reinterpret_cast<utf8proc_uint8_t*>(bytes.data());
    utf8proc_uint8_t* end = start;
    for (const char32_t c : text) {
        if (c < 0x80)
            *end++ = c;
        else
            end += utf8proc_encode_char(static_cast<int32_t>(c), end);
    }
    bytes.resize(end - start);
    return bytes;
}

TextDecoder::TextDecoder(const std::string& encoding) : is_default_encoding_(encoding.empty()) {
    open(is_default_encoding_ ? "UTF-8" : encoding);
}

void TextDecoder::open(const std::string& encoding) {
    // iconv has UTF-8 to WCHAR_T built in, and must load a module for UTF-32.
    static_assert(sizeof(wchar_t) == sizeof(char32_t));
    const iconv_t converter = iconv_open("WCHAR_T", encoding.c_str());
    if (converter == reinterpret_cast<iconv_t>(-1))
        throw UsageError("unknown encoding '" + encoding + "'; 'iconv -l' lists them");
    converter_ = {converter, iconv_close};
    encoding_ = encoding;
    unit_size_ = encoding.find("-16") == 3 ? 2 : encoding.find("-32") == 3 ? 4 : 1;
}

// Returns false while too few bytes have come to tell whether they start with a mark.
bool TextDecoder::read_byte_order_mark(bool last) {
    for (const auto& mark : byte_order_marks) {
        if (pending_.starts_with(mark.bytes)) {
            open(mark.encoding);
            is_default_encoding_ = false;
            break;
        }
        if (!last && mark.bytes.starts_with(pending_))
            return false;
    }
    return true;
}

std::u32string TextDecoder::decode(std::string_view bytes, bool last) {
    pending_ += bytes;
    std::u32string text;
    started_ = started_ || read_byte_order_mark(last);
    if (!started_)
        return text;
    std::string_view rest = pending_;
    text.reserve(rest.size());
    while (!rest.empty()) {
        const int error = convert_to_characters(converter_.get(), &rest, text);
        if ((error == EINVAL && !last) || rest.empty())
            break;
        if (error != E2BIG) {
            text += U'\ufffd';
            doubts_.invalid = true;
            rest.remove_prefix(std::min(unit_size_, rest.size()));
        }
    }
    // Some encodings hold a letter back, in case an accent follows.
    if (last)
        convert_to_characters(converter_.get(), nullptr, text);
    pending_.erase(0, pending_.size() - rest.size());

    // Byte-order marks also turn up in the middle, where files were joined.
    std::erase(text, U'\ufeff');
    for (char32_t& c : text) {
        doubts_.zeros |= c == 0 && is_default_encoding_;
        // iconv lets through numbers that Unicode does not have.
        if (c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff)) {
            c = U'\ufffd';
            doubts_.invalid = true;
        }
    }
    return text;
}

} // namespace pmoled
