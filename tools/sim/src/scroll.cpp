// SPDX-License-Identifier: GPL-2.0-only
// Hardware scrolling, as the Solomon chips do it. Sideways it moves RAM; upward it moves the
// scan.
#include "chip.hpp"
#include "sim/simulator.hpp"

#include <algorithm>
#include <cmath>

namespace pmoled::sim {

using enum Controller;
using enum ViolationKind;

ScrollSetup Chip::parse_scroll() {
    const uint8_t opcode = command_[0];
    const bool diagonal = opcode == 0x29 || opcode == 0x2a;
    const bool rightward = opcode == 0x26 || opcode == 0x29 || opcode == 0x2c;
    const uint8_t* argument = &command_[1];
    ScrollSetup setup;

    const uint8_t lead = *argument++;
    int columns = 1;
    if (is(SSD1305)) {
        require(lead <= 4, "a step is at most 4 columns");
        columns = lead & 7;
    } else if (diagonal && !is(SSD1306)) {
        require(lead <= 1, "the first argument is 00 or 01");
        columns = lead & 1;
    } else {
        require(lead == 0, "the first argument is 00");
    }
    setup.columns_per_step = rightward ? columns : -columns;

    const uint8_t first_page = *argument++;
    const uint8_t interval = *argument++;
    const uint8_t last_page = *argument++;
    require(first_page <= last_page && last_page < sheet_->pages(), "not a range of pages");
    setup.first_page = first_page % sheet_->pages();
    setup.last_page = last_page % sheet_->pages();
    setup.frames_per_step = sheet_->scroll_frames[interval & 7];
    require(interval <= 7 && setup.frames_per_step != 0, "no such interval");

    if (diagonal) {
        require(*argument < sheet_->rows, "a step is as tall as RAM");
        setup.rows_per_step = *argument++ & 63;
    } else if (is(SSD1309) || is(SSD1316)) {
        require(*argument++ == 0, "the fifth argument is 00");
    }

    setup.last_column = sheet_->columns - 1;
    if (argument != command_.data() + length_) {
        // Real SSD1306 parts take their two fixed bytes as bounds too.
        if (is(SSD1306))
            require(argument[0] == 0 && argument[1] == 0xff, "the last arguments are 00 FF");
        else
            require(argument[0] <= argument[1] && argument[1] <= 127, "not a range of columns");
        setup.first_column = argument[0] & 127;
        setup.last_column = argument[1] & 127;
    }
    return setup;
}

void Chip::set_up_scroll() {
    const ScrollSetup setup = parse_scroll();
    forbid_while_scrolling(setup != scroll_.setup);
    scroll_.setup = setup;
}

void Chip::set_scroll_area() {
    require(command_[1] < sheet_->rows && command_[1] + command_[2] <= sheet_->rows,
            "the area ends past the last row");
    const uint8_t top = command_[1] & 63;
    const uint8_t rows = command_[2] & 127;
    forbid_while_scrolling(top != regs_.area_top || rows != regs_.area_rows);
    regs_.area_top = top;
    regs_.area_rows = rows;
}

void Chip::shift_once() {
    const ScrollSetup band = parse_scroll();
    require(command_[3] == 1, "the third argument is 01");
    require(band.first_column != band.last_column, "one column cannot shift");
    forbid_while_scrolling(true);
    if (log.now && last_shift_ &&
        static_cast<double>(*log.now - *last_shift_) < 2e9 / frame_rate(module_.controller, regs_))
        report(ChangeWhileScrolling, "2C or 2D within two frames of the last");
    last_shift_ = log.now;
    rotate(band, 1);
}

void Chip::start_scroll() {
    if (scroll_.active)
        return;
    const ScrollSetup& setup = scroll_.setup;
    if (setup.frames_per_step == 0)
        report(Unspecified, "2F with no valid set-up", corrupt::scroll);
    if (worst_visible_content() != Content::Written)
        report(Unspecified, "2F with undefined RAM on view", corrupt::scroll | corrupt::geometry);
    if (setup.rows_per_step != 0) {
        require(regs_.area_top + regs_.area_rows <= regs_.multiplex + 1,
                "the A3 area is taller than the multiplex ratio");
        require(setup.rows_per_step < regs_.area_rows, "the step is not within the A3 area");
        require(regs_.start_line < regs_.area_rows, "the start line is not within the A3 area");
    }
    if (picture_at_scroll_stop_ && *picture_at_scroll_stop_ != picture())
        ++log.counters.scroll_jumps;
    picture_at_scroll_stop_.reset();
    scroll_.active = true;
    scroll_.steps = 0;
    ++scroll_.starts;
    frames_ = 0;
}

void Chip::stop_scroll() {
    corrupted_groups_ &= ~corrupt::scroll;
    if (!scroll_.active)
        return;
    picture_at_scroll_stop_ = picture();
    scroll_.active = false;
    scroll_.row_offset = 0;
    undefine_ram();
}

void Chip::scroll_for(int64_t ns) {
    const int period = scroll_.setup.frames_per_step;
    if (!scroll_.active || !regs_.display_on || period == 0)
        return;
    frames_ +=
        static_cast<double>(ns) * 1e-9 * oscillator_factor * frame_rate(module_.controller, regs_);
    const double steps = std::floor(frames_ / period);
    frames_ -= steps * period;
    if (steps > 0)
        step(static_cast<uint64_t>(steps));
}

void Chip::step(uint64_t steps) {
    if (!scroll_.active)
        return;
    scroll_.steps += steps;
    rotate(scroll_.setup, steps);
    if (const int rows = regs_.area_rows; rows != 0)
        scroll_.row_offset =
            (scroll_.row_offset + static_cast<int>(steps % rows) * scroll_.setup.rows_per_step) %
            rows;
}

void Chip::rotate(const ScrollSetup& band, uint64_t steps) {
    view_changed_ = true;
    const int width = band.last_column - band.first_column + 1;
    if (width < 2)
        return;
    const int toward_higher_cells = band.columns_per_step * (regs_.seg_remap ? -1 : 1);
    const int by = (static_cast<int>(steps % width) * toward_higher_cells % width + width) % width;
    for (int page = band.first_page; page <= band.last_page; ++page) {
        Cell* first =
            &cells_[std::min(cell_at(page, band.first_column), cell_at(page, band.last_column))];
        std::rotate(first, first + width - by, first + width);
    }
}

} // namespace pmoled::sim
