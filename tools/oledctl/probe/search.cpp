// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/probe/search.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/setup/panel_entry.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// Among rows that fit the clues equally, these come first, so a new row costs their owners no
/// cards.
bool is_common(const pmoled_panel& panel) {
    constexpr std::string_view common[] = {
        "sh1106-128x64",  "sh1107-64x128",  "sh1107-128x128", "sh1108-128x160", "sh1108-160x160",
        "ssd1305-128x32", "ssd1305-128x64", "ssd1306-64x32",  "ssd1306-64x48",  "ssd1306-72x40",
        "ssd1306-96x16",  "ssd1306-128x32", "ssd1306-128x64", "ssd1309-128x64", "ssd1315-128x64"};
    return std::find(std::begin(common), std::end(common), panel.name) != std::end(common);
}

/// The commonest chips first. Then the largest glass first: a card that is too large is plainly
/// cut off, while one that is too small can look right.
std::pair<int, int> rank(const pmoled_panel& panel) {
    constexpr pmoled_controller_id common[] = {PMOLED_SSD1306, PMOLED_SH1106, PMOLED_SH1107};
    const auto* found =
        std::find(std::begin(common), std::end(common), panel.controller - pmoled_controllers);
    return {found - common, -static_cast<int>(panel.width * panel.height)};
}

/// Sellers give the sides in either order.
bool same_size(const pmoled_panel& a, const pmoled_panel& b) {
    return std::minmax(a.width, a.height) == std::minmax(b.width, b.height);
}

bool is_sold_as_sh1106(const pmoled_panel& panel) {
    const std::string_view name = panel.name;
    return name == "sh1106-128x64" || name == "ch1116-128x64";
}

/// What starts the pump on the chip's first unbranded panel; 0 if that runs without one.
u32 usual_pump(const pmoled_controller& chip) {
    const pmoled_panel* row = pmoled_panels;
    while (row->controller != &chip || std::string_view(row->vendor) != "pmoled")
        row++;
    return pmoled_panel_has_pump(row) ? row->pump : 0;
}

std::vector<Choice> other_layouts(Choice choice) {
    std::vector<Choice> variants;
    const bool has_layouts = choice.panel.com_layout != 0;
    for (const auto layout : {PMOLED_COM_ALTERNATE, PMOLED_COM_SEQUENTIAL,
                              PMOLED_COM_ALTERNATE_SWAPPED, PMOLED_COM_SEQUENTIAL_SWAPPED}) {
        choice.panel.com_layout = layout;
        if (has_layouts)
            variants.push_back(choice);
    }
    return variants;
}

/// Most narrow glass is in the middle of the chip's columns.
Choice centred(Choice choice) {
    choice.panel.column_offset = (choice.panel.controller->columns - choice.panel.width) / 2;
    return choice;
}

std::vector<Choice> other_offsets(Choice choice, u32 first_tried) {
    std::vector<Choice> variants;
    for (const int step : {2, -2, 4, -4}) {
        choice.panel.column_offset = first_tried + step;
        variants.push_back(choice);
    }
    return variants;
}

/// SH1107 glass may start a quarter of the way round the chip's COM lines, in either direction.
std::vector<Choice> other_com_offsets(Choice choice) {
    std::vector<Choice> variants;
    for (const u32 offset : {96, 32, 0}) {
        choice.panel.com_offset = offset;
        if (choice.panel.controller == &pmoled_controllers[PMOLED_SH1107] &&
            offset != choice.row().com_offset)
            variants.push_back(choice);
    }
    return variants;
}

} // namespace

std::optional<Choice> Clues::first_choice(const pmoled_panel& row) const {
    PanelEntry entry{.parameters = given, .lines = {}};
    entry.set({"panel", row.name});
    try {
        const pmoled_config config = entry.check();
        const bool turned = config.rotation == 180;
        Choice choice{config.panel, config.mirror_x != turned, config.mirror_y != turned};
        choice.panel.external_vcc |= external_vcc;
        return choice;
    } catch (const UsageError&) {
        return {};
    }
}

Search::Search(const Clues& clues) : clues_(clues) {
    // A maker's module differs from the unbranded one only in what no card shows.
    for (const pmoled_panel* row = pmoled_panels; row->name; row++)
        if (const auto choice = clues.first_choice(*row);
            choice && std::string_view(row->vendor) == "pmoled")
            queue_.push_back(*choice);
    std::stable_sort(queue_.begin(), queue_.end(), [](const Choice& a, const Choice& b) {
        return rank(a.panel) < rank(b.panel);
    });
    for (const Choice& row : std::vector(queue_))
        for (const Choice& variant : other_com_offsets(row))
            queue_.push_back(variant);
    prefer(is_common);
    prefer_clues();
    if (clues.named)
        try_first(clues.first_choice(*clues.sold_as).value());
}

std::optional<Choice> Search::next() {
    while (!queue_.empty()) {
        const Choice choice = queue_.front();
        queue_.erase(queue_.begin());
        if (!pmoled_panel_check(&choice.panel) && tried_.insert(choice.parameters()).second)
            return choice;
    }
    return {};
}

void Search::try_first(const Choice& choice) {
    queue_.insert(queue_.begin(), choice);
}

void Search::prefer(const std::function<bool(const pmoled_panel&)>& likely) {
    std::stable_partition(queue_.begin(), queue_.end(),
                          [&](const Choice& choice) { return likely(choice.panel); });
}

void Search::prefer_clues() {
    if (clues_.reads_ram)
        prefer([&](const auto& panel) {
            return ((panel.controller->flags & PMOLED_READS_RAM) != 0) == *clues_.reads_ram;
        });
    if (clues_.chip)
        prefer([&](const auto& panel) { return panel.controller == clues_.chip; });
    // A row that has the given size by itself also has the offsets that go with it.
    prefer([](const auto& panel) { return same_size(panel, *pmoled_panel_find(panel.name)); });
    if (!clues_.sold_as)
        return;
    prefer([&](const auto& panel) { return same_size(panel, *clues_.sold_as); });
    // A rare size is likelier meant as it is given than as a common one on its side.
    if (!is_common(*clues_.sold_as))
        prefer([&](const auto& panel) { return panel.name == clues_.sold_as->name; });
}

/// A clean picture, however misplaced, shows that the chip took these commands.
void Search::learn_chip(const Choice& choice) {
    const pmoled_panel& seen = choice.panel;
    for (Choice& other : queue_) {
        if (other.panel.controller != seen.controller)
            continue;
        other.panel.page_mode |= seen.page_mode;
        if (!other.panel.iref && seen.iref != choice.row().iref)
            other.panel.iref = seen.iref;
    }
    prefer([&](const auto& panel) { return panel.controller == seen.controller; });
}

void Search::saw(const Choice& choice, Symptom symptom) {
    const pmoled_controller& chip = *choice.panel.controller;
    std::vector<Choice> first, last;
    Choice variant = choice;

    switch (symptom) {
    case Symptom::Dark:
        // The chip has no current reference, or its pump takes another command.
        variant.panel.iref = choice.panel.iref ? choice.panel.iref : chip.iref;
        first = {variant};
        if (choice.panel.iref || !chip.iref)
            prefer([&](const auto& panel) {
                return usual_pump(*panel.controller) != usual_pump(chip);
            });
        break;
    case Symptom::Noise:
        // RAM was left unwritten: there is more of it, or the chip lacks this address mode.
        prefer([&](const auto& panel) {
            return panel.controller->columns > chip.columns || panel.controller->pages > chip.pages;
        });
        variant.panel.page_mode = true;
        if (chip.addressing == PMOLED_ADDRESS_WINDOW)
            queue_.insert(queue_.begin() + !queue_.empty(), variant);
        break;
    case Symptom::Rows:
        learn_chip(choice);
        first = other_layouts(choice);
        break;
    case Symptom::Shifted:
        learn_chip(choice);
        first = other_com_offsets(choice);
        if (first.empty())
            first = other_offsets(choice, clues_.first_choice(choice.row())->panel.column_offset);
        // The CH1115 is sold as an SH1106, but has no columns to spare beside the glass.
        if (const auto ch1115 = clues_.first_choice(*pmoled_panel_find("ch1115-128x64"));
            ch1115 && is_sold_as_sh1106(choice.panel))
            first.push_back(*ch1115);
        break;
    case Symptom::Size:
        // The wrong layout can also hide an edge.
        clues_.sold_as = nullptr;
        last = other_layouts(choice);
        // An SSD1305 makes a cut picture of an SH1107's commands, and only a read tells them apart.
        if (const auto ssd1305 = clues_.first_choice(*pmoled_panel_find("ssd1305-128x64"));
            ssd1305 && !clues_.reads_ram && (chip.flags & PMOLED_SCANS_COLUMNS) &&
            ++cut_sh1107_cards_ == 2)
            first = {*ssd1305};
        learn_chip(choice);
        break;
    }
    if (choice.panel.width != choice.row().width && symptom >= Symptom::Shifted)
        first.insert(first.begin(), centred(choice));
    prefer_clues();
    queue_.insert(queue_.begin(), first.begin(), first.end());
    queue_.insert(queue_.end(), last.begin(), last.end());
}

} // namespace pmoled
