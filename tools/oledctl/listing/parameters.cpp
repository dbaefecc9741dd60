// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/parameters.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/property_values.hpp"

#include <algorithm>

namespace pmoled::listing {
namespace {

class Translator {
public:
    Translator(const Decoded& decoded, const PanelEntry& given)
        : sent_(decoded.geometry), given_(given), panel_(decoded.panel), chip_(*panel_.controller),
          scans_columns_(chip_.flags & PMOLED_SCANS_COLUMNS), sets_pump_(decoded.sets_pump) {}

    Translation translate() {
        find_orientation();
        find_size();
        find_column_offset();
        find_com_offset();
        const bool external_vcc = find_supply();
        for (const Parameter& parameter : differences_from_row(panel_))
            if (!given_.has(parameter.name))
                result_.parameters.push_back(parameter);
        if (external_vcc)
            result_.parameters.push_back({"ext_vcc"});
        add_orientation();
        return result_;
    }

private:
    void note(const std::string& text) { result_.notes.push_back(text); }

    void find_orientation() {
        const bool usual = chip_.flags & PMOLED_UPRIGHT_REMAPPED;
        const bool remapped = usual != panel_.mirrored_segments;
        const bool reversed = usual != panel_.mirrored_scan;
        scan_reversed_ = sent_.scan_reversed.value_or(reversed);
        mirror_x_ = sent_.segments_remapped.value_or(remapped) != remapped;
        mirror_y_ = scan_reversed_ != reversed;
        if (scans_columns_)
            std::swap(mirror_x_, mirror_y_);
        if (!sent_.segments_remapped || !sent_.scan_reversed)
            note("The listing does not say which way is up. If the picture is upside down, add "
                 "rotate=180.");
    }

    /// The columns that the listing draws on, if it shows that.
    std::optional<Columns> drawn_columns() const {
        const auto& drawn = sent_.drawn;
        const bool alike = drawn.size() > 1 && std::ranges::all_of(drawn, [&](const auto& page) {
                               return page.second == drawn.begin()->second;
                           });
        if (alike && drawn.begin()->second.count <= chip_.columns)
            return drawn.begin()->second;
        // A window of full width is in most listings, whatever their glass.
        const bool narrow = sent_.window && (sent_.window->first || sent_.window->count < 128);
        return narrow ? sent_.window : std::nullopt;
    }

    void find_size() {
        const auto columns = drawn_columns();
        // An SH1107 is often left to scan all its lines, whatever its glass.
        const bool lines_are_width =
            scans_columns_ && sent_.lines &&
            (*sent_.lines < chip_.columns || !pmoled_has_start_line(&chip_));
        if (sent_.lines && !scans_columns_)
            panel_.height = *sent_.lines;
        if (columns && scans_columns_ && !sent_.drawn.empty() &&
            sent_.drawn.rbegin()->first + 1 == std::ssize(sent_.drawn))
            panel_.height = sent_.drawn.size() * 8;
        panel_.height = given_.number("height", panel_.height);

        // Most listings leave the pointer at 0, and add their offset when they draw.
        if (columns || sent_.column)
            first_column_ = columns ? columns->first : sent_.column;
        if (columns || lines_are_width)
            panel_.width = columns ? columns->count : *sent_.lines;
        else if (!given_.has("width") && !take_width_of_known_glass())
            note("The listing does not give the width, which stays " +
                 std::to_string(panel_.width) + ". If it is another, add width=.");
        panel_.width = given_.number("width", panel_.width);

        if (scans_columns_ && mirror_y_ && panel_.height < pmoled_ram_rows(&chip_))
            throw UsageError("the listing's glass is on the chip's last segments, and " +
                                 given_.panel() + " is on the first, or the other way round",
                             "Start from another panel with this chip, such as sh1107-96x96.");
    }

    /// Where the panel's width cannot be right, a row of the table may have the listing's glass.
    bool take_width_of_known_glass() {
        if (!first_column_ || *first_column_ + panel_.width <= chip_.columns)
            return false;
        for (const pmoled_panel* row = pmoled_panels; row->name; row++) {
            if (row->controller->columns == chip_.columns && row->height == panel_.height &&
                static_cast<int>(row->column_offset) == *first_column_) {
                panel_.width = row->width;
                note("The listing does not give the width. Its height and first column are those "
                     "of " +
                     std::string(row->name) +
                     ", so that panel's is taken. If it is "
                     "another, add width=.");
                return true;
            }
        }
        return false;
    }

    void find_column_offset() {
        const int spare = chip_.columns - static_cast<int>(panel_.width);
        if (given_.has("col_offset") || (scans_columns_ && pmoled_has_start_line(&chip_)))
            return;
        if (first_column_ > spare)
            throw UsageError("the listing starts at column " + std::to_string(*first_column_) +
                                 ", where the " + chip_.name + " has no room for " +
                                 std::to_string(panel_.width) + " columns",
                             "Give the panel's width=, or its col_offset=.");
        if (first_column_)
            panel_.column_offset = mirror_x_ ? spare - *first_column_ : *first_column_;
        else if (scans_columns_ && sent_.lines)
            panel_.column_offset = spare / 2; // an SH1108 scans its middle columns
        else if (spare > 0)
            note("The listing does not give the first column, which stays " +
                 std::to_string(panel_.column_offset) + ". If it is another, add col_offset=.");
    }

    /// By the scan model of Documentation/controllers.md.
    void find_com_offset() {
        if (!pmoled_has_start_line(&chip_) ||
            !(sent_.lines || sent_.line_offset || sent_.start_line))
            return;
        const int all = pmoled_ram_lines(&chip_), shown = pmoled_panel_mux(&panel_);
        const int first_step = (scans_columns_ ? first_column_.value_or(0) : 0) - sent_.start_line;
        const int offset = sent_.line_offset.value_or(0);
        const int line = scan_reversed_ ? sent_.lines.value_or(all) - first_step - shown + offset
                                        : first_step - offset;
        panel_.com_offset = (line % all + all) % all;
    }

    /// Whether the listing is for a panel with a supply of its own.
    bool find_supply() {
        const pmoled_panel& row = *given_.row();
        if (!pmoled_panel_has_pump(&row) || given_.has("pump") || given_.has("ext_vcc"))
            return false;
        if (!sets_pump_)
            note("The listing does not set the pump, which the driver starts. If the panel has a "
                 "supply of its own, add ext_vcc.");
        if (pmoled_panel_has_pump(&panel_))
            return false;
        panel_.pump = row.pump;
        pmoled_config config;
        pmoled_config_init(&config, &row);
        note("The listing leaves the pump off, so the panel needs a supply of its own. If your "
             "board has none, add " +
             parameter_of(config, *property_of("pump")).text() + ".");
        return true;
    }

    void add_orientation() {
        if (given_.has("mirror_x") || given_.has("mirror_y") || (!mirror_x_ && !mirror_y_))
            return;
        // The driver mirrors the picture before it turns it.
        const bool sideways = given_.number("rotate", 0) % 180 != 0;
        if (mirror_x_ != mirror_y_)
            result_.parameters.push_back({mirror_x_ != sideways ? "mirror_x" : "mirror_y"});
        else if (!given_.has("rotate"))
            result_.parameters.push_back({"rotate", "180"});
    }

    const Geometry& sent_;
    const PanelEntry& given_;
    pmoled_panel panel_;
    const pmoled_controller& chip_;
    const bool scans_columns_;
    const bool sets_pump_;

    bool scan_reversed_ = false;
    bool mirror_x_ = false;
    bool mirror_y_ = false;
    std::optional<int> first_column_;
    Translation result_;
};

} // namespace

Translation translate(const Decoded& decoded, const PanelEntry& given) {
    return Translator(decoded, given).translate();
}

} // namespace pmoled::listing
