// SPDX-License-Identifier: MIT
#include "libpmoled-draw/text/direction.hpp"

#include <fribidi.h>

#include <algorithm>
#include <new>
#include <numeric>

namespace pmoled {
namespace {

// No right-to-left script or control comes before Hebrew.
constexpr char32_t first_right_to_left = 0x590;

} // namespace

DirectedLine resolve_directions(std::u32string line) {
    std::vector<int8_t> levels(line.size());
    if (std::none_of(line.begin(), line.end(), [](char32_t c) { return c >= first_right_to_left; }))
        return {std::move(line), std::move(levels)};

    std::vector<FriBidiChar> text(line.begin(), line.end());
    const auto size = static_cast<FriBidiStrIndex>(text.size());
    std::vector<FriBidiCharType> types(size);
    std::vector<FriBidiBracketType> brackets(size);
    std::vector<FriBidiArabicProp> joining(size);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    fribidi_get_bidi_types(text.data(), size, types.data());
    fribidi_get_bracket_types(text.data(), size, types.data(), brackets.data());
    if (!fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), size, &direction,
                                             levels.data()))
        throw std::bad_alloc();
    fribidi_get_joining_types(text.data(), size, joining.data());
    fribidi_join_arabic(types.data(), size, levels.data(), joining.data());
    fribidi_shape(FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC, levels.data(), size, joining.data(),
                  text.data());
    return {{text.begin(), text.end()}, std::move(levels), FRIBIDI_IS_RTL(direction) != 0};
}

std::vector<int> left_to_right_order(std::vector<int8_t> levels, bool right_to_left) {
    std::vector<int> order(levels.size());
    std::iota(order.begin(), order.end(), 0);
    // The types would only mark accents and final spaces, which the caller has dealt with.
    const std::vector<FriBidiCharType> types(levels.size(), FRIBIDI_TYPE_LTR);
    if (!fribidi_reorder_line(0, types.data(), static_cast<FriBidiStrIndex>(levels.size()), 0,
                              right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR, levels.data(),
                              nullptr, order.data()))
        throw std::bad_alloc();
    return order;
}

} // namespace pmoled
