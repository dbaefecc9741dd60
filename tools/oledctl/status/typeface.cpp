// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/status/typeface.hpp"

#include "common/ink_box.hpp"
#include "common/line_break.hpp"
#include "oledctl/drawing/encoding.hpp"

#include <algorithm>
#include <utility>

namespace pmoled::status {
namespace {

/// Typeface::glyphs_ has printable ASCII, and then these.
constexpr TextView extra_characters = U"°…";
constexpr TextView break_characters = U" .:-/,";
constexpr char32_t ascii_count = '~' - ' ' + 1;

/// The text as a glyph that starts at its ink, with one dark column after it.
Glyph spaced_by_ink(Font& font, TextView characters, int cap_height) {
    const std::string text = to_utf8(characters);
    const TextSize size = font.measure(text);
    // Ink may reach a little beyond the room that it takes.
    constexpr int margin = 2;
    Bitmap drawn({size.width + 2 * margin, size.height + 2 * margin});
    font.draw(drawn, margin, margin, text);
    const InkBox ink = find_ink_box(drawn.size(), [&](int x, int y) { return drawn.get(x, y); });
    if (ink.size.width == 0)
        return {Bitmap()};
    return {drawn.part(ink.x, ink.y, ink.size), 0, ink.y - margin - size.baseline + cap_height,
            ink.size.width + 1};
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
    static constexpr std::pair<const char*, int> fonts[] = {
        {"4x6", 6},   {"5x7", 7},   {"5x7", 7},    {"6x10", 10},
        {"6x13", 13}, {"7x14", 14}, {"7x13B", 13}, {"9x15B", 15}};
    static std::unique_ptr<Typeface> loaded[std::size(fonts)];
    const auto index = static_cast<size_t>(face);
    if (!loaded[index])
        loaded[index].reset(
            new Typeface(fonts[index].first, fonts[index].second, face != Face::Condensed));
    return *loaded[index];
}

// Where X11's fonts are not installed, the default one stands in. Outlines need more height.
Font Typeface::open_font() {
    try {
        return Font(font_name_, font_height_);
    } catch (const Error&) {
        font_name_.clear();
        font_height_ += 4;
        return Font(font_name_, font_height_);
    }
}

// An open font takes more memory than all the rest of the status screen, so the usual glyphs are
// copied and the font is closed.
Typeface::Typeface(const char* font_name, int height, bool digits_of_one_width)
    : font_name_(font_name), font_height_(height) {
    Font font = open_font();
    cap_height_ = spaced_by_ink(font, U"H", 0).bitmap.height();
    const auto ink_of = [&](char32_t c) { return spaced_by_ink(font, {&c, 1}, cap_height_); };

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
    // One font serves all the faces, so that a file that they borrow from is opened once.
    static Font font(font_name_, font_height_);
    font.select(font_name_, font_height_);
    return whole_lines_[Text(text)] = spaced_by_ink(font, text, cap_height_);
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
