// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/drawing/transcript.hpp"

#include <utf8proc.h>

#include <utility>

namespace pmoled {
namespace {

constexpr size_t max_compared_letters = 80;

} // namespace

void Transcript::feed(std::string_view bytes, bool last) {
    for (const char32_t c : decoder_.decode(bytes, last)) {
        as_terminal_.put(c);
        if (for_terminal_)
            continue;
        as_file_.put(c == '\r' ? '\n' : c);
        look_for_terminal_use(c);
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
