// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/row_cache.hpp"

#include <algorithm>
#include <utility>

namespace pmoled {
namespace {

// Draws all of a row's glyphs in `picture`, which then takes their place. Glyphs may reach past the
// row on any side.
void merge_glyphs(TextRow& row, Bitmap& picture) {
    int left = 0, top = 0, right = 0, bottom = 0;
    for (const PlacedGlyph& glyph : row.glyphs) {
        left = std::min(left, to_pixels(glyph.x));
        top = std::min(top, glyph.y);
        right = std::max(right, to_pixels(glyph.x) + glyph.bitmap->width());
        bottom = std::max(bottom, glyph.y + glyph.bitmap->height());
    }
    picture = Bitmap({right - left, bottom - top});
    row.draw(picture, -left, -top - row.ascent);
    row.glyphs = std::vector<PlacedGlyph>{{&picture, left * subpixels, top}};
}

} // namespace

void RowCache::start_page(const Setting& setting) {
    if (std::exchange(setting_, setting) != setting)
        entries_.clear();
    std::erase_if(entries_, [](const auto& entry) { return !entry.second.used; });
    for (auto& [text, entry] : entries_)
        entry.used = false;
}

const LineRows& RowCache::rows_of(std::u32string_view text,
                                  const std::function<LineRows()>& lay_out) {
    std::u32string key(text);
    auto found = entries_.find(key);
    if (found == entries_.end()) {
        Entry entry{lay_out()};
        for (TextRow& row : entry.line.rows)
            merge_glyphs(row, entry.pictures.emplace_front());
        found = entries_.emplace(std::move(key), std::move(entry)).first;
    }
    found->second.used = true;
    return found->second.line;
}

} // namespace pmoled
