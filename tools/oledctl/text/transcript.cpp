// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/text/transcript.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdint>

namespace pmoled {
namespace {

using namespace std::string_view_literals;

constexpr char32_t escape = 0x1b;
// Several screens in the smallest font. Input with no line ends must not fill the memory.
constexpr size_t max_line_length = 8192;

} // namespace

bool TextDecoder::detect_encoding(bool last) {
    static constexpr struct {
        std::string_view bytes;
        bool big_endian;
    } marks[] = {{"\xff\xfe\0\0"sv, false},
                 {"\0\0\xfe\xff"sv, true},
                 {"\xff\xfe", false},
                 {"\xfe\xff", true}};
    for (const auto& mark : marks) {
        if (pending_.starts_with(mark.bytes)) {
            unit_ = mark.bytes.size();
            big_endian_ = mark.big_endian;
            return true;
        }
        if (!last && mark.bytes.starts_with(pending_))
            return false;
    }
    unit_ = 1;
    return true;
}

TextDecoder::Step TextDecoder::next_utf8(std::string_view bytes) {
    const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
    if (data[0] < 0x80)
        return {1, data[0]};
    const size_t length = std::max<int>(1, utf8proc_utf8class[data[0]]);
    for (size_t i = 1; i < length; ++i) {
        if (i == bytes.size())
            return {};
        if ((data[i] & 0xc0) != 0x80)
            return {i, 0, false};
    }
    utf8proc_int32_t character = 0;
    const bool valid = utf8proc_iterate(data, length, &character) > 0;
    return {length, static_cast<char32_t>(character), valid};
}

TextDecoder::Step TextDecoder::next_wide(std::string_view bytes) const {
    const auto unit = [&](size_t offset) {
        char32_t value = 0;
        for (size_t i = 0; i < unit_; ++i)
            value = value << 8 | uint8_t(bytes[offset + (big_endian_ ? i : unit_ - 1 - i)]);
        return value;
    };
    if (bytes.size() < unit_)
        return {};
    const char32_t first = unit(0);
    if (unit_ == 2 && (first & 0xfc00) == 0xd800) {
        if (bytes.size() < 4)
            return {};
        if ((unit(2) & 0xfc00) == 0xdc00)
            return {4, 0x10000 + ((first & 0x3ff) << 10 | (unit(2) & 0x3ff))};
    }
    return {unit_, first, first < 0xd800 || (first > 0xdfff && first <= 0x10ffff)};
}

std::u32string TextDecoder::decode(std::string_view bytes, bool last) {
    pending_ += bytes;
    std::u32string text;
    if (unit_ == 0 && !detect_encoding(last))
        return text;
    std::string_view rest = pending_;
    while (!rest.empty()) {
        Step step = unit_ == 1 ? next_utf8(rest) : next_wide(rest);
        if (step.length == 0 && !last)
            break;
        if (step.length == 0)
            step = {rest.size(), 0, false};
        saw_invalid_ |= !step.valid;
        // Byte-order marks also turn up in the middle, where files were joined.
        if (step.character != U'\ufeff')
            text += step.valid ? step.character : U'\ufffd';
        rest.remove_prefix(step.length);
    }
    pending_.erase(0, pending_.size() - rest.size());
    return text;
}

void Transcript::feed(std::string_view bytes, bool last) {
    for (const char32_t c : decoder_.decode(bytes, last))
        put(c);
}

std::vector<std::u32string_view> Transcript::lines() const {
    std::vector<std::u32string_view> result(finished_.begin(), finished_.end());
    if (!line_.empty())
        result.emplace_back(line_);
    return result;
}

void Transcript::put(char32_t c) {
    // A line end also ends a broken sequence, which could otherwise swallow the rest of a log.
    if (c == '\n')
        state_ = State::Text;
    if (c == escape) {
        state_ = State::Escape;
        return;
    }
    switch (state_) {
    case State::Text:
        return put_text(c);
    case State::Escape:
        return put_escape(c);
    case State::Sequence:
        return put_sequence(c);
    case State::Intermediate:
        if (c >= '0')
            state_ = State::Text;
        return;
    case State::String:
        if (c == '\a')
            state_ = State::Text;
        return;
    }
}

void Transcript::put_text(char32_t c) {
    if (c == '\n' || c == '\v' || c == 0x85 || c == 0x2028 || c == 0x2029) {
        end_line();
    } else if (c == '\r') {
        // What follows decides: a line feed or text starts a new line, and an erase sequence
        // takes this one back. Overwriting as a terminal does would lose a file with CR line ends.
        after_carriage_return_ = true;
    } else if (c == '\f') {
        clear();
    } else if (c == '\b') {
        if (!line_.empty())
            line_.pop_back();
    } else if (c == '\t' || (c >= ' ' && c < 0x7f) || c >= 0xa0) {
        if ((after_carriage_return_ && !line_.empty()) || line_.size() == max_line_length)
            end_line();
        after_carriage_return_ = cursor_at_home_ = false;
        line_ += c;
    }
}

void Transcript::put_escape(char32_t c) {
    parameter_ = 0;
    if (c == '[')
        state_ = State::Sequence;
    else if (U"]PX^_"sv.find(c) != std::u32string_view::npos)
        state_ = State::String;
    else
        state_ = c >= ' ' && c < '0' ? State::Intermediate : State::Text;
    if (c == 'c')
        clear();
}

void Transcript::put_sequence(char32_t c) {
    if (c >= '0' && c <= '9')
        parameter_ = std::min(1000, parameter_ * 10 + static_cast<int>(c - '0'));
    if (c < '@')
        return;
    state_ = State::Text;
    // clear(1) erases either the whole screen, or from the home position on.
    if (c == 'J' && (parameter_ == 2 || (parameter_ == 0 && cursor_at_home_)))
        clear();
    if (c == 'K' && (parameter_ == 2 || after_carriage_return_))
        line_.clear();
    cursor_at_home_ = c == 'H';
}

void Transcript::end_line() {
    finished_.push_back(std::move(line_));
    if (finished_.size() > max_lines_)
        finished_.pop_front();
    line_.clear();
    after_carriage_return_ = cursor_at_home_ = false;
}

void Transcript::clear() {
    finished_.clear();
    line_.clear();
}

} // namespace pmoled
