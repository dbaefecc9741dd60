// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/page.hpp"

#include "libpmoled-draw/text/fit.hpp"
#include "libpmoled-draw/text/layout.hpp"

#include <algorithm>

namespace pmoled {
namespace {

// Of text that goes round upwards. At 25 pixels a second this takes eleven minutes.
constexpr int max_sheet_height = 16384;

int aligned_offset(Align align, int room, bool right_to_left = false) {
    if (align == Align::ByDirection)
        return right_to_left ? room : 0;
    return align == Align::Start ? 0 : align == Align::Middle ? room / 2 : room;
}

// What moves comes round again after a gap of a quarter of the page.
int period_of(int length, int page_length) {
    return length + std::max(1, page_length / 4);
}

int position_in(int period, int64_t moved) {
    return static_cast<int>((moved % period + period) % period);
}

} // namespace

LaidOutText lay_out_page(std::string_view text, FontSet& fonts, Size size, const TextStyle& style) {
    LaidOutText page{size, Bitmap(size)};
    TextRoom room{.size = {style.marquee ? max_row_width : size.width, size.height},
                  .wrap = style.wrap && !style.marquee,
                  .keep_end = style.keep_end};
    Strike& strike =
        style.fit_up_to ? largest_strike(text, fonts, room, style.fit_up_to) : fonts.strike();
    if (style.marquee_up) {
        room.size.height = std::max(size.height, max_sheet_height);
        room.cache = &fonts.row_cache();
        room.cache->start_page({&strike, room.size.width, room.wrap});
    }
    const TextRows rows = break_into_rows(text, fonts, strike, room);
    page.overflows = rows.overflows;
    page.missing = rows.missing;
    page.unclear = rows.unclear;
    if (style.marquee_up && rows.height > size.height)
        page.sheet = Bitmap({size.width, rows.height});

    int y = aligned_offset(style.vertical, page.sheet.height() - rows.height);
    for (const TextRow& row : rows.rows) {
        if (style.marquee && row.width > size.width) {
            page.long_lines.push_back({Bitmap({row.width, row.height}), y, row.right_to_left});
            row.draw(page.long_lines.back().bitmap, 0, 0);
        } else {
            row.draw(page.sheet,
                     aligned_offset(style.horizontal, size.width - row.width, row.right_to_left),
                     y);
        }
        y += row.height;
    }
    return page;
}

Bitmap TextPage::frame(int64_t moved) const {
    const Size size = text_->size;
    Bitmap frame(size);
    const auto draw_at = [&](int top) {
        frame.stamp(text_->sheet, 0, top);
        for (const auto& [line, y, right_to_left] : text_->long_lines) {
            // A line moves towards the side where its reading starts.
            const int period = period_of(line.width(), size.width);
            const int shift = position_in(period, moved);
            const int left = right_to_left ? size.width - line.width() + shift : -shift;
            frame.stamp(line, left, top + y);
            frame.stamp(line, right_to_left ? left - period : left + period, top + y);
        }
    };
    if (text_->sheet.height() == size.height) {
        draw_at(0);
    } else {
        const int period = period_of(text_->sheet.height(), size.height);
        draw_at(-position_in(period, moved));
        draw_at(period - position_in(period, moved));
    }
    return frame;
}

int TextPage::period() const {
    const auto [width, height] = text_->size;
    int longest = text_->sheet.height() > height ? period_of(text_->sheet.height(), height) : 0;
    for (const LaidOutText::LongLine& line : text_->long_lines)
        longest = std::max(longest, period_of(line.bitmap.width(), width));
    return longest;
}

bool TextPage::overflows() const {
    return text_->overflows;
}

char32_t TextPage::missing() const {
    return text_->missing;
}

char32_t TextPage::unclear() const {
    return text_->unclear;
}

} // namespace pmoled
