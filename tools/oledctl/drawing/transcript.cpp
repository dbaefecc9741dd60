// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/transcript.hpp"

#include <utf8proc.h>

#include <utility>

namespace pmoled {
namespace {

constexpr size_t max_compared_letters = 80;

// The whole lines between the first `margin` and the last `margin`. Empty if there are none.
std::string_view middle_lines(std::string_view bytes, size_t margin) {
    bytes = bytes.substr(0, bytes.rfind('\n') + 1);
    for (size_t i = 0; i < margin && !bytes.empty(); ++i) {
        bytes.remove_prefix(bytes.find('\n') + 1);
        bytes.remove_suffix(!bytes.empty());
        bytes = bytes.substr(0, bytes.rfind('\n') + 1);
    }
    return bytes;
}

} // namespace

// Of a flood of plain lines, the first bring the cursor to the bottom, and the last push out all
// that came between. So those between are not even decoded.
void Transcript::feed(std::string_view bytes, bool last) {
    const bool is_plain = bytes.find('\033') == bytes.npos && bytes.find('\f') == bytes.npos;
    const size_t margin = std::min(as_terminal_.max_lines(), bytes.size()) + 1;
    if (const std::string_view middle = middle_lines(bytes, margin); is_plain && !middle.empty()) {
        const size_t before = middle.data() - bytes.data();
        decode(bytes.substr(0, before), false);
        // In other encodings, the byte of a newline may be a part of another character.
        bytes.remove_prefix(before + (encoding() == "UTF-8" ? middle.size() : 0));
    }
    decode(bytes, last);
}

void Transcript::decode(std::string_view bytes, bool last) {
    const std::u32string text = decoder_.decode(bytes, last);
    as_terminal_.put(text);
    for (size_t i = 0; i < text.size() && !for_terminal_; ++i) {
        as_file_.put(text[i] == '\r' ? '\n' : text[i]);
        look_for_terminal_use(text[i]);
    }
}

std::vector<std::u32string_view> Transcript::lines() const {
    return (for_terminal_ || repeats_like_a_meter() ? as_terminal_ : as_file_).lines();
}

void Transcript::look_for_terminal_use(char32_t c) {
    const bool paused_at_return =
        std::exchange(paused_, false) && last_character_ && (c == '\r' || last_character_ == '\r');
    for_terminal_ =
        c == '\n' || c == '\033' || paused_at_return || (c == '\r' && repeats_like_a_meter());
    starts_with_return_ |= c == '\r' && !last_character_;
    last_character_ = c;
    if (c == '\r') {
        previous_line_ = std::exchange(line_, {});
        return;
    }
    line_.has_text = true;
    line_.has_percent |= c == '%';
    const utf8proc_category_t category = utf8proc_category(static_cast<int32_t>(c));
    if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO &&
        line_.letters.size() < max_compared_letters)
        line_.letters += c;
}

// The same words alone are not enough: a file may well have "Line 1" and "Line 2".
bool Transcript::repeats_like_a_meter() const {
    return line_.has_text && previous_line_.has_text && line_.letters == previous_line_.letters &&
           (starts_with_return_ || (line_.has_percent && previous_line_.has_percent));
}

} // namespace pmoled
