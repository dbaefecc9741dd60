// SPDX-License-Identifier: MIT
#include "libpmoled-draw/image/scaler.hpp"

#include <algorithm>

namespace pmoled {

Scaler::Sources::Sources(ScaledAxis axis) {
    // In these units a stored pixel is `scaled` long, and a scaled one `stored`.
    const int64_t stored = axis.stored;
    const int64_t scaled = axis.scaled;
    if (stored > scaled) {
        middle_share = axis.scaled;
        total = axis.stored;
    }
    of_pixel.reserve(axis.count);
    for (int i = axis.first; i < axis.first + axis.count; ++i) {
        const int64_t begin = i * stored;
        const int64_t end = begin + stored;
        if (stored <= scaled) {
            const int nearest = static_cast<int>((begin + end) / 2 / scaled);
            of_pixel.push_back({nearest, nearest, 1, 0});
        } else {
            const int64_t first = begin / scaled;
            const int64_t last = (end - 1) / scaled;
            of_pixel.push_back({static_cast<int>(first), static_cast<int>(last),
                                static_cast<uint32_t>((first + 1) * scaled - begin),
                                static_cast<uint32_t>(end - last * scaled)});
        }
    }
}

Scaler::Scaler(ScaledAxis columns, ScaledAxis rows)
    : columns_(columns), rows_(rows), result_(static_cast<size_t>(columns.count) * rows.count) {
    if (reduces()) {
        band_.resize(columns.stored);
        sums_.resize(result_.size());
    }
}

void Scaler::add_row(int y, std::span<const uint8_t> row) {
    const std::vector<Source>& sources = rows_.of_pixel;
    size_t target = std::partition_point(sources.begin(), sources.end(),
                                         [y](const Source& from) { return from.last < y; }) -
                    sources.begin();
    for (; target < sources.size() && sources[target].first <= y; ++target) {
        if (reduces())
            add_to_band(target, y, row.data());
        else
            pick_pixels(target, row.data());
    }
}

void Scaler::pick_pixels(size_t target, const uint8_t* row) {
    uint8_t* out = &result_[target * columns_.of_pixel.size()];
#pragma GCC unroll 8
    for (const Source& from : columns_.of_pixel)
        *out++ += row[from.first];
}

void Scaler::add_to_band(size_t target, int y, const uint8_t* row) {
    if (target != band_target_)
        scale_band();
    band_target_ = target;
    const Source& from = rows_.of_pixel[target];
    const uint32_t share = y == from.first  ? from.first_share
                           : y == from.last ? from.last_share
                                            : rows_.middle_share;
    uint32_t* const band = band_.data();
    const size_t end = columns_.of_pixel.back().last + 1;
#pragma GCC unroll 8
    for (size_t x = columns_.of_pixel.front().first; x < end; ++x)
        band[x] += row[x] * share;
}

void Scaler::scale_band() {
    const uint32_t* const band = band_.data();
    const uint64_t middle_share = columns_.middle_share;
    uint64_t* sum = &sums_[band_target_ * columns_.of_pixel.size()];
    for (const Source& from : columns_.of_pixel) {
        const uint32_t* const first = band + from.first;
        const uint32_t* const last = band + from.last;
        uint64_t middle = 0;
        for (const uint32_t* column = first + 1; column < last; ++column)
            middle += *column;
        *sum++ += uint64_t{*first} * from.first_share + middle * middle_share +
                  uint64_t{*last} * from.last_share;
    }
    std::fill(band_.begin(), band_.end(), 0);
}

std::vector<uint8_t> Scaler::finish() && {
    if (reduces()) {
        scale_band();
        // A Pi Zero has no instruction for dividing, so this multiplies by the reciprocal, in a
        // fixed point that leaves just room for 255.
        constexpr int point = 55;
        constexpr uint64_t one = uint64_t{1} << point;
        const uint64_t total = uint64_t{columns_.total} * rows_.total;
        const uint64_t reciprocal = (one + total - 1) / total;
        uint8_t* out = result_.data();
        for (const uint64_t sum : sums_)
            *out++ = static_cast<uint8_t>((sum * reciprocal + one / 2) >> point);
    }
    return std::move(result_);
}

} // namespace pmoled
