// SPDX-License-Identifier: GPL-2.0-only
// The RAM and the pointer into it.
#include "chip.hpp"
#include "sim/simulator.hpp"

#include <stdexcept>
#include <utility>

namespace pmoled::sim {

using enum ViolationKind;

Chip::Chip(const Module& module, uint32_t seed)
    : module_(module), sheet_(&datasheet(module.controller)), noise_(seed),
      cells_(static_cast<size_t>(sheet_->columns) * sheet_->pages()), stuck_(cells_.size()) {
    const auto fits = [](int offset, int size, int lines) {
        return size > 0 && offset >= 0 && offset <= lines - size;
    };
    const bool transposed = sheet_->transposed;
    // The glass of some SH1107 modules runs past the last COM line, and on from the first.
    const int com_offset =
        module.controller == Controller::SH1107 && fits(module.com_offset, 1, sheet_->com_lines())
            ? 0
            : module.com_offset;
    if (!fits(module.seg_offset, transposed ? module.height : module.width, sheet_->seg_lines()) ||
        !fits(com_offset, transposed ? module.width : module.height, sheet_->com_lines()))
        throw std::invalid_argument("the glass of '" + module.name + "' does not fit the " +
                                    std::to_string(sheet_->seg_lines()) + " SEG and " +
                                    std::to_string(sheet_->com_lines()) + " COM lines of the " +
                                    std::string(sheet_->name));
    lose_power();
}

void Chip::reset() {
    if (scroll_.active)
        undefine_ram();
    regs_ = reset_registers(module_.controller);
    scroll_ = Scroll{.setup = {}, .starts = scroll_.starts};
    column_ = page_ = column_last_set_ = 0;
    mark_pointer_set(Column | Page);
    received_ = 0;
    corrupted_groups_ = 0;
    last_shift_.reset();
    picture_at_scroll_stop_.reset();
}

void Chip::lose_power() {
    reset();
    for (Cell& cell : cells_)
        cell = {static_cast<uint8_t>(noise_() >> 8), Content::Noise};
    noise_bytes_ = cells_.size();
    written_bytes_ = 0;
    view_changed_ = true;
}

void Chip::undefine_ram() {
    for (Cell& cell : cells_)
        cell.content = std::max(cell.content, Content::Undefined);
    written_bytes_ = 0;
    view_changed_ = true;
}

void Chip::report(ViolationKind kind, std::string text, unsigned unless_corrupted) {
    if (!suppress_reports_ && (corrupted_groups_ & unless_corrupted) == 0)
        log.report(kind, std::move(text));
}

// Solomon chips remap on the way into RAM, SH chips on the way out.
size_t Chip::cell_at(int page, int column) const {
    if (sheet_->solomon && regs_.seg_remap)
        column = sheet_->columns - 1 - column;
    return static_cast<size_t>(page) * sheet_->columns + column;
}

uint8_t Chip::stored(size_t cell) const {
    return (cells_[cell].value & ~stuck_[cell].low) | stuck_[cell].high;
}

uint8_t Chip::ram(int page, int column) const {
    if (page < 0 || page >= sheet_->pages() || column < 0 || column >= sheet_->columns)
        throw std::out_of_range("no such RAM address");
    return stored(cell_at(page, column));
}

// Checks a read or write at the pointer, and gives the cell that it reaches.
std::optional<size_t> Chip::cell_at_pointer() {
    if (mid_command() && origin_ != Origin::Noise)
        report(Unspecified, "RAM access while " + command_text() + " waits for arguments");
    if (scroll_.active)
        report(RamAccessWhileScrolling, "RAM access between 2F and 2E", corrupt::scroll);
    if (ran_off_page_)
        report(PageWrap, "RAM access past the last column of a page", corrupt::addressing);
    else if (unspecified_parts_ != 0)
        report(Unspecified, "RAM access at a pointer that was only partly set",
               corrupt::addressing);
    unspecified_parts_ = 0;
    ran_off_page_ = false;

    if (regs_.mode == AddressMode::Page &&
        (regs_.column_start != 0 || regs_.column_end != sheet_->columns - 1 ||
         regs_.page_start != 0 || regs_.page_end != sheet_->pages() - 1))
        report(Unspecified, "page mode with a window left narrow", corrupt::addressing);
    if (column_ >= sheet_->columns || page_ >= sheet_->pages()) {
        report(BadArgument,
               "RAM has no column " + std::to_string(column_) + " in page " + std::to_string(page_),
               corrupt::addressing);
        return std::nullopt;
    }
    return cell_at(page_, column_);
}

void Chip::advance_pointer() {
    const auto next = [](int& at, int start, int end) {
        const bool wraps = at >= end;
        at = wraps ? start : at + 1;
        return wraps;
    };
    const auto next_column = [&] { return next(column_, regs_.column_start, regs_.column_end); };
    const auto next_page = [&] { return next(page_, regs_.page_start, regs_.page_end); };

    switch (regs_.mode) {
    case AddressMode::Horizontal:
        if (next_column())
            next_page();
        break;
    case AddressMode::Vertical:
        if (next_page() && sheet_->solomon)
            next_column();
        break;
    case AddressMode::Page:
        if (next_column()) {
            ran_off_page_ = true;
            unspecified_parts_ |= Column;
            if (sheet_->like_sh1106())
                column_ = regs_.column_end;
        }
        break;
    }
}

void Chip::write_data(uint8_t byte) {
    if (regs_.locked)
        return;
    const auto at = cell_at_pointer();
    if (!at)
        return;
    if (before_ram_write)
        before_ram_write(page_ * sheet_->columns + column_);
    Cell& cell = cells_[*at];
    if (cell.content == Content::Noise && --noise_bytes_ == 0)
        log.add_event(EventKind::RamFullyWritten);
    written_bytes_ += cell.content != Content::Written;
    cell = {byte, Content::Written};
    dummy_read_due_ = true;
    advance_pointer();
}

uint8_t Chip::read_data() {
    if (std::exchange(dummy_read_due_, false))
        return noise_() >> 8;
    const auto at = cell_at_pointer();
    if (!at)
        return 0;
    if (!regs_.read_modify_write)
        advance_pointer();
    return stored(*at);
}

void Chip::mark_pointer_set(unsigned parts) {
    unspecified_parts_ &= ~parts;
    ran_off_page_ = ran_off_page_ && (unspecified_parts_ & Column) != 0;
    dummy_read_due_ = true;
}

void Chip::expect_family(bool page_family) {
    if (sheet_->solomon && page_family != (regs_.mode == AddressMode::Page))
        report(WrongAddressFamily,
               page_family ? "00-1F and B0-B7 are for page mode only"
                           : "21 and 22 are not for page mode",
               corrupt::addressing);
}

void Chip::set_column_nibble(unsigned nibble, int value) {
    expect_family(true);
    const int kept = nibble == LowNibble ? 0xf0 : 0x0f;
    // Solomon's commands set a start register. Whether the other half then comes from there or
    // from the moving pointer is not said.
    if (sheet_->solomon && ((column_ ^ column_last_set_) & kept) != 0)
        unspecified_parts_ |= Column;
    column_ = (column_ & kept) | (nibble == LowNibble ? value : value << 4);
    column_last_set_ = column_;
    mark_pointer_set(nibble);
}

void Chip::set_page(int page) {
    expect_family(true);
    page_ = page;
    mark_pointer_set(Page);
}

void Chip::set_window(bool columns) {
    const int count = columns ? sheet_->columns : sheet_->pages();
    require(command_[1] <= command_[2] && command_[2] < count, "not a range within RAM");
    if (module_.page_mode_only)
        return;
    expect_family(false);
    (columns ? regs_.column_start : regs_.page_start) = command_[1] % count;
    (columns ? regs_.column_end : regs_.page_end) = command_[2] % count;
    if (regs_.mode == AddressMode::Page)
        return;
    (columns ? column_ : page_) = command_[1] % count;
    mark_pointer_set(columns ? Column : Page);
}

void Chip::set_mode(AddressMode mode) {
    if (mode == regs_.mode || module_.page_mode_only)
        return;
    regs_.mode = mode;
    // The datasheets do not say whether the pointer stays or goes to the window's origin.
    if (column_ != regs_.column_start)
        unspecified_parts_ |= Column;
    if (page_ != regs_.page_start)
        unspecified_parts_ |= Page;
}

void Chip::set_remap(bool remap) {
    if (remap == regs_.seg_remap)
        return;
    forbid_while_scrolling(true);
    regs_.seg_remap = remap;
    // The SH sheets do not say whether this affects what is already stored.
    if (!sheet_->solomon)
        undefine_ram();
}

} // namespace pmoled::sim
