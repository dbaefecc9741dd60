// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <vector>

namespace pmoled {
namespace {

// No character before this one composes with another.
constexpr char32_t first_combining = 0x300;

std::u32string normalized(std::u32string_view text,
                          utf8proc_uint8_t* (*normal_form)(const utf8proc_uint8_t*)) {
    std::vector<utf8proc_uint8_t> utf8(4 * text.size() + 1);
    size_t size = 0;
    for (const char32_t c : text)
        size += utf8proc_encode_char(static_cast<utf8proc_int32_t>(c), &utf8[size]);
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> mapped(normal_form(utf8.data()),
                                                                    std::free);
    if (!mapped)
        throw std::bad_alloc();
    return from_utf8(reinterpret_cast<const char*>(mapped.get()));
}

} // namespace

std::u32string from_utf8(std::string_view bytes, size_t most) {
    std::u32string text(std::min(bytes.size(), most), 0);
    size_t count = 0;
    for (size_t at = 0; at < bytes.size() && count < text.size();) {
        char32_t c = static_cast<unsigned char>(bytes[at]);
        if (c < 0x80) {
            ++at;
        } else {
            utf8proc_int32_t decoded = 0;
            const auto size =
                utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&bytes[at]),
                                 static_cast<utf8proc_ssize_t>(bytes.size() - at), &decoded);
            c = size < 0 ? U'\ufffd' : static_cast<char32_t>(decoded);
            at += std::max<utf8proc_ssize_t>(1, size);
        }
        if ((c >= ' ' && c < 0x7f) || c >= 0xa0 || c == '\t' || c == '\n')
            text[count++] = c;
    }
    text.resize(count);
    return text;
}

std::u32string composed(std::u32string_view text) {
    if (std::all_of(text.begin(), text.end(), [](char32_t c) { return c < first_combining; }))
        return std::u32string(text);
    return normalized(text, utf8proc_NFC);
}

std::u32string decomposed(char32_t character, bool compatible) {
    if (character < 0x80)
        return {character};
    return normalized({&character, 1}, compatible ? utf8proc_NFKD : utf8proc_NFD);
}

char kind_of(char32_t character) {
    return utf8proc_category_string(static_cast<int32_t>(character))[0];
}

bool is_accent(char32_t character) {
    const utf8proc_category_t category = utf8proc_category(static_cast<int32_t>(character));
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME;
}

bool is_private_use(char32_t character) {
    return utf8proc_category(static_cast<int32_t>(character)) == UTF8PROC_CATEGORY_CO;
}

} // namespace pmoled
