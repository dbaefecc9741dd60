// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>

namespace pmoled {

struct LineBreak {
    // The line ends before this character. Spaces at its end are left out.
    size_t end;
    // The next line starts with this character, which is not a space.
    size_t next;
    bool splits_word;
};

// Fills a line from character `first` of a text that has `count`. The line ends at the last break
// that fits, or else within a word, and takes at least one character.
//
// The three functions are given a character's index. `fits` says whether the line has room for
// that one too, and is called once for each, in order.
LineBreak break_line(size_t first, size_t count, auto fits, auto is_space, auto may_break_after) {
    size_t end = first, last_break = first;
    bool has_text = false;
    // Spaces may hang over the edge.
    for (; end < count && (fits(end) || is_space(end)); ++end) {
        has_text |= !is_space(end);
        if (has_text && may_break_after(end))
            last_break = end + 1;
    }
    const bool overflows = end < count;
    const bool splits_word = overflows && last_break == first;
    if (overflows && !splits_word)
        end = last_break;
    else if (overflows && end == first)
        ++end;

    size_t next = end;
    while (next < count && is_space(next))
        ++next;
    while (end > first && is_space(end - 1))
        --end;
    return {end, next, splits_word};
}

} // namespace pmoled
