// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pmoled {

// Along one axis, `stored` pixels become `scaled`, of which `count` from `first` on are wanted.
struct ScaledAxis {
    int stored = 1;
    int scaled = 1;
    int first = 0;
    int count = 0;
};

// Scales an image's greys, or its alphas, as its rows arrive. Reducing gives the mean by area,
// rounded once. Enlarging repeats pixels, which keeps icons crisp.
//
// The stored rows that make one scaled row are first added up, column by column. Only that sum is
// then scaled sideways, so a stored pixel costs one multiplication and one addition.
class Scaler {
public:
    Scaler(ScaledAxis columns, ScaledAxis rows);

    // Rows may come in any order, and in several parts that are 0 elsewhere. One that never comes
    // is 0.
    void add_row(int y, std::span<const uint8_t> row);
    // The wanted part of the scaled image, row by row.
    std::vector<uint8_t> finish() &&;

private:
    // The stored pixels that make a scaled one, and the shares of the two at the ends.
    struct Source {
        int first;
        int last;
        uint32_t first_share;
        uint32_t last_share;
    };
    struct Sources {
        explicit Sources(ScaledAxis axis);

        std::vector<Source> of_pixel;
        // The share of a stored pixel that lies wholly within a scaled one.
        uint32_t middle_share = 1;
        // The sum of the shares in a scaled pixel, which is 1 unless the axis is reduced.
        uint32_t total = 1;
    };

    bool reduces() const { return columns_.total > 1 || rows_.total > 1; }
    void pick_pixels(size_t target, const uint8_t* row);
    void add_to_band(size_t target, int y, const uint8_t* row);
    void scale_band();

    Sources columns_;
    Sources rows_;
    std::vector<uint8_t> result_;
    // The rest is only for reducing. The band is the sum of the rows, times their shares, that have
    // come for the scaled row `band_target_` and are not in `sums_` yet.
    std::vector<uint32_t> band_;
    size_t band_target_ = 0;
    std::vector<uint64_t> sums_;
};

} // namespace pmoled
