// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/typeface.hpp"

#include "libpmoled-draw/text/layout.hpp"
#include "libpmoled-draw/text/line_break.hpp"

#include <algorithm>
#include <utility>

namespace pmoled::status {
namespace {

/// Typeface::glyphs_ has printable ASCII, and then these.
constexpr TextView extra_characters = U"°…";
constexpr TextView break_characters = U" .:-/,";
constexpr char32_t ascii_count = '~' - ' ' + 1;

/// A glyph that starts at its ink, with one dark column after it. The bitmap's top row is at `y`.
Glyph spaced_by_ink(const Bitmap& bitmap, int y) {
    Glyph glyph = cropped_to_ink({bitmap, 0, y});
    glyph.x = 0;
    glyph.advance = glyph.bitmap.width() ? glyph.bitmap.width() + 1 : 0;
    return glyph;
}

/// A full stop or a colon. The fixed fonts draw their dots as crosses, which blur an address.
Glyph square_dots(int cap_height, bool colon) {
    const int side = cap_height < 7 ? 1 : 2;
    const int lift = colon && cap_height != 6 ? 1 : 0;
    Bitmap dots({side, cap_height});
    dots.fill(0, cap_height - side - lift, {side, side});
    if (colon)
        dots.fill(0, cap_height > 7 || cap_height == 6 ? 2 : 1, {side, side});
    const int margin = cap_height > 7 ? 1 : 0;
    return {dots, margin, 0, side + 1 + 2 * margin};
}

} // namespace

Typeface& Typeface::get(Face face) {
    // In the order of enum Face.
    static constexpr const char* names[] = {"4x6",  "5x7",  "5x7",   "6x10",
                                            "6x13", "7x14", "7x13B", "9x15B"};
    static std::unique_ptr<Typeface> loaded[std::size(names)];
    const auto index = static_cast<size_t>(face);
    if (!loaded[index])
        loaded[index].reset(new Typeface(names[index], face != Face::Condensed));
    return *loaded[index];
}

// An open font takes more memory than all the rest of the status screen, so the usual glyphs are
// copied and the font is closed.
Typeface::Typeface(const char* font_name, bool digits_of_one_width) : font_name_(font_name) {
    Font font = Font::fixed(font_name);
    const auto ink_of = [&](char32_t character) {
        const Glyph* glyph = font.find(character);
        return glyph ? spaced_by_ink(glyph->bitmap, glyph->y - cap_top_) : Glyph{Bitmap()};
    };
    const Glyph capital = ink_of('H');
    cap_top_ = capital.y;
    cap_height_ = capital.bitmap.height();

    for (char32_t character = ' '; character <= '~'; character++)
        glyphs_.push_back(ink_of(character));
    for (const char32_t character : extra_characters)
        glyphs_.push_back(ink_of(character));
    glyphs_[0].advance = cap_height_ / 3 + 1;
    glyphs_['.' - ' '] = square_dots(cap_height_, false);
    glyphs_[':' - ' '] = square_dots(cap_height_, true);
    // No height is kept for the long form of a value, such as "18/29G", so its slash must not rise.
    if (Glyph& slash = glyphs_['/' - ' ']; slash.y < 0) {
        Bitmap shorter({slash.bitmap.width(), slash.bitmap.height() + slash.y});
        shorter.stamp(slash.bitmap, 0, std::exchange(slash.y, 0));
        slash.bitmap = shorter;
    }
    const int digit_advance = glyphs_['8' - ' '].advance;
    for (char32_t digit = '0'; digits_of_one_width && digit <= '9'; digit++) {
        Glyph& glyph = glyphs_[digit - ' '];
        glyph.x = (digit_advance - glyph.advance) / 2;
        glyph.advance = digit_advance;
    }
}

const Glyph* Typeface::own_glyph(char32_t character) const {
    if (character >= ' ' && character <= '~')
        return &glyphs_[character - ' '];
    const size_t extra = extra_characters.find(character);
    return extra == TextView::npos ? nullptr : &glyphs_[ascii_count + extra];
}

bool Typeface::has_all_of(TextView text) const {
    return std::all_of(text.begin(), text.end(), [this](char32_t c) { return own_glyph(c); });
}

const Glyph& Typeface::whole_line(TextView text) {
    if (const auto known = whole_lines_.find(Text(text)); known != whole_lines_.end())
        return known->second;
    constexpr size_t most_remembered = 16;
    if (whole_lines_.size() >= most_remembered)
        whole_lines_.clear();
    if (!full_font_)
        full_font_ = Font::fixed(font_name_);
    // On a page with no width, the line comes back as a marquee's: whole, whatever its size.
    const TextPage page = render_text({text}, *full_font_, {}, {.marquee = true});
    const LongLine line = page.long_lines.empty() ? LongLine{Bitmap()} : page.long_lines[0];
    return whole_lines_[Text(text)] = spaced_by_ink(line.bitmap, -line.headroom - cap_top_);
}

void Typeface::for_each_glyph(TextView text, auto visit) {
    if (!has_all_of(text))
        return visit(whole_line(text));
    for (const char32_t character : text)
        visit(*own_glyph(character));
}

int Typeface::height(TextView text) {
    int lowest = cap_height_;
    for_each_glyph(text, [&](const Glyph& glyph) {
        lowest = std::max(lowest, glyph.y + glyph.bitmap.height());
    });
    return lowest;
}

int Typeface::rise(TextView text) {
    int highest = 0;
    for_each_glyph(text, [&](const Glyph& glyph) { highest = std::max(highest, -glyph.y); });
    return highest;
}

int Typeface::width(TextView text) {
    int total = 0;
    for (const char32_t character : text) {
        const Glyph* glyph = own_glyph(character);
        if (!glyph)
            return whole_line(text).bitmap.width();
        total += glyph->advance;
    }
    return std::max(0, total - 1);
}

int Typeface::widest_word(TextView text) {
    int widest = 0;
    while (!text.empty()) {
        const size_t end = std::min(text.find_first_of(break_characters), text.size());
        widest = std::max(widest, width(text.substr(0, end)));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return widest;
}

void Typeface::draw(Bitmap& target, int x, int y, TextView text, bool lit) {
    for_each_glyph(text, [&](const Glyph& glyph) {
        target.stamp(glyph.bitmap, x + glyph.x, y + glyph.y, lit);
        x += glyph.advance;
    });
}

std::vector<Text> Typeface::wrap(TextView text, int line_width, size_t most_lines) {
    std::vector<Text> lines;
    while (!text.empty()) {
        if (width(text) <= line_width) {
            lines.emplace_back(text);
            break;
        }
        // The last line is filled to the edge, and ends in an ellipsis.
        const bool last = lines.size() + 1 >= most_lines;
        const Text ending = last ? U"…" : U"";
        const LineBreak line = break_line(
            0, text.size(),
            [&](size_t i) { return width(Text(text.substr(0, i + 1)) + ending) <= line_width; },
            [&](size_t i) { return text[i] == ' '; },
            [&](size_t i) { return !last && break_characters.find(text[i]) != TextView::npos; });
        lines.push_back(Text(text.substr(0, line.end)) + ending);
        if (last && width(lines.back()) > line_width)
            lines.back() = ending;
        text.remove_prefix(last ? text.size() : line.next);
    }
    return lines;
}

} // namespace pmoled::status
