// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/bdf.hpp"

#include "common/file.hpp"

#include <strings.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace pmoled {
namespace {

constexpr int max_bdf_measure = 1024;

class BdfParser {
public:
    BdfParser(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

    BdfFont parse() {
        while (!rest_.empty())
            read_line();
        // Such a font has another script at the numbers of Unicode's letters, but for ASCII.
        if (!is_unicode())
            std::erase_if(font_.glyphs, [](const auto& entry) { return entry.first > 0x7f; });
        if (font_.glyphs.empty())
            refuse(is_unicode() ? "this font has no characters"
                                : "this font is not encoded in Unicode");
        if (font_.ascent + font_.descent <= 0) {
            for (const auto& [character, glyph] : font_.glyphs) {
                font_.ascent = std::max(font_.ascent, -glyph.y);
                font_.descent = std::max(font_.descent, glyph.y + glyph.bitmap.height());
            }
        }
        return std::move(font_);
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const { throw Error(name_ + ": " + cause); }

    std::string_view next_line() {
        const auto end =
            std::find_if(rest_.begin(), rest_.end(), [](char c) { return c == '\n' || c == '\r'; });
        const std::string_view line = rest_.substr(0, end - rest_.begin());
        rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
        return without_blanks(line);
    }

    // Those that the line lacks are 0.
    std::array<int, 4> numbers(std::string_view words, int limit = max_bdf_measure) const {
        std::array<int, 4> values{};
        for (int& value : values) {
            words = without_blanks(words);
            const char* end = std::from_chars(words.data(), words.data() + words.size(), value).ptr;
            words.remove_prefix(end - words.data());
            if (value < -limit || value > limit)
                refuse("this font has the impossible measure " + std::to_string(value));
        }
        return values;
    }

    void read_line() {
        const std::string_view line = next_line();
        const std::string_view key = line.substr(0, line.find_first_of(" \t"));
        const std::string_view words = without_blanks(line.substr(key.size()));
        if (key == "FONT_ASCENT")
            font_.ascent = numbers(words)[0];
        else if (key == "FONT_DESCENT")
            font_.descent = std::abs(numbers(words)[0]);
        else if (key == "CHARSET_REGISTRY")
            registry_ = words.substr(words.starts_with('"'));
        else if (key == "CHARSET_ENCODING")
            is_part_one_ = words == "\"1\"" || words == "1";
        else if (key == "ENCODING")
            character_ = numbers(words, INT32_MAX)[0];
        else if (key == "DWIDTH")
            advance_ = numbers(words)[0];
        else if (key == "BBX" || key == "FONTBOUNDINGBOX")
            box_ = numbers(words);
        else if (key == "BITMAP")
            read_bitmap();
    }

    void read_bitmap() {
        const auto [width, height, left, bottom] = box_;
        const Size size{std::max(0, width), std::max(0, height)};
        const size_t pitch = (size.width + 7) / 8;
        // A glyph gets no more rows than the file has for it.
        std::vector<uint8_t> rows;
        int count = 0;
        while (!rest_.empty()) {
            const std::string_view line = next_line();
            if (line.starts_with("ENDCHAR") || line.starts_with("STARTCHAR"))
                break;
            if (line.empty() || count == size.height)
                continue;
            rows.resize(++count * pitch);
            for (size_t i = 0; i < pitch && 2 * i + 1 < line.size(); ++i)
                std::from_chars(&line[2 * i], &line[2 * i] + 2, rows[rows.size() - pitch + i], 16);
        }
        if (character_ >= 0)
            font_.glyphs[character_] = {Bitmap::from_rows(rows, {size.width, count}), left,
                                        -bottom - size.height, advance_.value_or(size.width)};
        character_ = -1;
        advance_.reset();
    }

    // A font that names no encoding that is known has its glyphs where its author wants them.
    bool is_unicode() const {
        const auto is = [&](std::string_view name) {
            return strncasecmp(registry_.c_str(), name.data(), name.size()) == 0;
        };
        if (is("ISO8859") || is("ISO-8859"))
            return is_part_one_;
        const std::string_view others[] = {"BIG5", "GB", "JIS", "KOI8", "KSC", "MICROSOFT", "TIS"};
        return std::none_of(std::begin(others), std::end(others), is);
    }

    std::string_view rest_;
    const std::string& name_;
    BdfFont font_;
    std::string registry_;
    bool is_part_one_ = true;
    // These are of the glyph that is being read.
    int character_ = -1;
    std::optional<int> advance_;
    std::array<int, 4> box_{};
};

} // namespace

bool is_bdf(std::string_view head) {
    return head.find('\0') == head.npos &&
           (head.find("STARTFONT") != head.npos || head.find("STARTCHAR") != head.npos);
}

BdfFont parse_bdf(std::string_view text, const std::string& name) {
    return BdfParser(text, name).parse();
}

} // namespace pmoled
