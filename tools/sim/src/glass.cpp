// SPDX-License-Identifier: GPL-2.0-only
// From a pixel of the glass, back along its SEG and COM lines, to a bit of RAM.
#include "chip.hpp"

#include <utility>

namespace pmoled::sim {
// The pads lie in two banks, and DA says which of the chip's lines goes to which. This gives the
// line that reaches the glass where it was wired for `wired_line`.
int Chip::line_on_pad(int wired_line, int lines) const {
    using enum ComLayout;
    const int bank = lines / 2;
    const ComLayout wiring = module_.com_layout;
    int pad = wired_line;
    if (wiring == Alternate || wiring == AlternateSwapped)
        pad = wired_line / 2 + wired_line % 2 * bank;
    if ((wiring == SequentialSwapped || wiring == AlternateSwapped) !=
        ((regs_.com_pins & 0x20) != 0))
        pad ^= bank;
    return (regs_.com_pins & 0x10) != 0 ? pad % bank * 2 + pad / bank : pad;
}

// The line of RAM that one line of the glass shows, if it is driven at all.
std::optional<int> Chip::ram_line(int glass_line) const {
    const int all = sheet_->com_lines();
    const int scanned = scanned_lines(module_.controller, regs_);

    int com = (module_.com_offset + glass_line) % all;
    // These are mounted so that C8 is upright: the top row is on the highest line.
    if (!sheet_->transposed)
        com = module_.com_offset + module_.height - 1 - glass_line;
    if (sheet_->pin_layout == PinLayout::Com)
        com = line_on_pad(com, all);

    if (is(Controller::SH1108)) {
        const int margin = (all - scanned) / 2;
        if (com < margin || com >= all - margin)
            return std::nullopt;
        return regs_.com_reverse ? all - 1 - com : com;
    }

    int step =
        (regs_.com_reverse ? scanned - 1 + regs_.offset - com + all : com + regs_.offset) % all;
    if (step >= scanned)
        return std::nullopt;
    if (regs_.zoom != 0)
        step /= 2;
    if (step >= regs_.area_top && step < regs_.area_top + regs_.area_rows)
        step = regs_.area_top + (step - regs_.area_top + scroll_.row_offset) % regs_.area_rows;
    return (step + regs_.start_line) % all;
}

// Calls visit(x, y, cell, bit) for every pixel that is driven.
template <typename Visit>
void Chip::scan(Visit visit) const {
    const bool transposed = sheet_->transposed;
    const int coms = transposed ? module_.width : module_.height;
    const int segs = transposed ? module_.height : module_.width;
    // Solomon RAM is kept in the order of the SEG lines, and upright glass runs against it.
    const bool segs_mirrored = transposed ? module_.mirror_y : module_.mirror_x;
    const bool backward = (sheet_->solomon || regs_.seg_remap == transposed) != segs_mirrored;
    const size_t columns = sheet_->columns;
    const bool coms_mirrored = transposed ? module_.mirror_x : module_.mirror_y;

    for (int c = 0; c < coms; ++c) {
        const auto line = ram_line(coms_mirrored ? coms - 1 - c : c);
        if (!line)
            continue;
        for (int s = 0; s < segs; ++s) {
            const int along = module_.seg_offset + s;
            int seg = backward ? sheet_->seg_lines() - 1 - along : along;
            if (sheet_->pin_layout == PinLayout::Seg)
                seg = line_on_pad(seg, sheet_->seg_lines());
            const int row = transposed ? seg : *line;
            visit(transposed ? c : s, transposed ? s : c,
                  row / 8 * columns + (transposed ? *line : seg), row % 8);
        }
    }
}

Picture Chip::picture() const {
    Picture picture(module_.width, module_.height);
    scan([&](int x, int y, size_t cell, int bit) {
        picture.set(x, y, regs_.all_on || ((stored(cell) >> bit & 1) != 0) != regs_.inverse);
    });
    return picture;
}

std::vector<int> Chip::pixel_addresses() const {
    std::vector<int> addresses(static_cast<size_t>(module_.width) * module_.height, -1);
    scan([&](int x, int y, size_t cell, int) {
        // The remap is its own inverse.
        const int index = static_cast<int>(cell);
        addresses[y * module_.width + x] =
            static_cast<int>(cell_at(index / sheet_->columns, index % sheet_->columns));
    });
    return addresses;
}

Content Chip::worst_visible_content() const {
    Content worst = Content::Written;
    if (written_bytes_ != cells_.size() && !regs_.all_on)
        scan([&](int, int, size_t cell, int) { worst = std::max(worst, cells_[cell].content); });
    return worst;
}

bool Chip::take_view_change() {
    const bool registers_changed = std::exchange(viewed_regs_, regs_) != regs_;
    return std::exchange(view_changed_, false) || registers_changed;
}

} // namespace pmoled::sim
