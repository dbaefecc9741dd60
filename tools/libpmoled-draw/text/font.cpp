// SPDX-License-Identifier: MIT
// The public Font, which checks its arguments and hands the work on.
#include "libpmoled-draw/text/layout.hpp"
#include "libpmoled-draw/text/page.hpp"

#include <algorithm>

namespace pmoled {
namespace {

int checked_height(int height) {
    if (height != 0 && (height < Font::min_height || height > Font::max_height))
        throw std::invalid_argument("a line's height must be from 6 to 160, not " +
                                    std::to_string(height));
    return height;
}

} // namespace

Font::Font(const std::string& name, int height) : fonts_(std::make_unique<FontSet>()) {
    select(name, height);
}

Font::Font(Font&&) noexcept = default;
Font& Font::operator=(Font&&) noexcept = default;
Font::~Font() = default;

FontSet& Font::fonts() const {
    if (!fonts_)
        throw std::logic_error("the font has been moved away");
    return *fonts_;
}

void Font::select(const std::string& name, int height) {
    fonts().select(name, checked_height(height));
}

void Font::resize(int height) {
    fonts().resize(checked_height(height));
}

int Font::height() const {
    return fonts().strike().height;
}

void Font::add_fallback(const std::string& name) {
    fonts().add_fallback(name);
}

TextSize Font::measure(std::string_view text, int width) {
    if (width < 0)
        throw std::invalid_argument("text cannot be " + std::to_string(width) + " pixels wide");
    const TextRoom room{.size = {width ? width : max_row_width, INT32_MAX}, .wrap = width != 0};
    const TextRows rows = break_into_rows(text, fonts(), fonts().strike(), room);
    TextSize size{.height = rows.height, .baseline = rows.rows.empty() ? 0 : rows.rows[0].ascent};
    for (const TextRow& row : rows.rows)
        size.width = std::max(size.width, row.width);
    return size;
}

void Font::draw(Bitmap& target, int x, int y, std::string_view text, bool lit) {
    // Beyond these bounds nothing could show, and the sums below could overflow.
    if (x >= target.width() || y >= target.height() || x < -max_row_width || y < INT32_MIN / 2)
        return;
    // The row that crosses the bottom edge is wanted too.
    const int64_t height = int64_t{target.height()} - y + 2 * Font::max_height;
    const TextRoom room{.size = {max_row_width, static_cast<int>(height)}};
    for (const TextRow& row : break_into_rows(text, fonts(), fonts().strike(), room).rows) {
        row.draw(target, x, y, lit);
        y += row.height;
    }
}

TextPage Font::page(std::string_view text, Size size, const TextStyle& style) {
    checked_height(style.fit_up_to);
    return TextPage(std::make_shared<LaidOutText>(lay_out_page(text, fonts(), size, style)));
}

} // namespace pmoled
