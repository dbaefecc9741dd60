// SPDX-License-Identifier: MIT
// Text that goes round upwards may have a thousand lines, of which an update changes few. This
// keeps the lines of the last such page, laid out and drawn.
#pragma once

#include "libpmoled-draw/text/row.hpp"

#include <forward_list>
#include <functional>
#include <unordered_map>

namespace pmoled {

struct Strike;

class RowCache {
public:
    // What the rows of a line depend on, besides its text and the fallback fonts.
    struct Setting {
        const Strike* strike = nullptr;
        int width = 0;
        bool wrap = false;

        bool operator==(const Setting&) const = default;
    };

    // Forgets the lines that the last page did not have, or all of them if its setting was another.
    void start_page(const Setting& setting);
    // Calls `lay_out` only for a new line. The rows can be drawn until the next page is started.
    const LineRows& rows_of(std::u32string_view text, const std::function<LineRows()>& lay_out);

private:
    struct Entry {
        // Each row has a single glyph, which is one of `pictures`.
        LineRows line;
        std::forward_list<Bitmap> pictures = {};
        bool used = false;
    };

    Setting setting_;
    std::unordered_map<std::u32string, Entry> entries_;
};

} // namespace pmoled
