// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/probe/choice.hpp"
#include "oledctl/setup/boot_config.hpp"

#include <functional>
#include <optional>
#include <set>

namespace pmoled {

/// What can be wrong with a test card, in the order in which one hides the next.
enum class Symptom { Dark, Noise, Rows, Shifted, Size };

/// What is thought of the panel before any card is shown. It only orders the search.
struct Clues {
    std::optional<bool> reads_ram;
    /// A row of the size that the panel was sold as, or null. If `named`, the user gave this row.
    const pmoled_panel* sold_as = nullptr;
    bool named = false;
    bool external_vcc = false;
    /// The user's parameters, which every row starts with. A row that cannot take them is not
    /// tried.
    std::vector<Parameter> given = {};
    /// The chip that the status byte names, or null.
    const pmoled_controller* chip = nullptr;

    /// A row with those parameters; empty if it cannot take them.
    std::optional<Choice> first_choice(const pmoled_panel& row) const;
};

/// Decides which choice to try next. People misjudge cards, so a symptom never rules a choice
/// out: it moves the likelier ones to the front, and adds variants of the one just seen.
class Search {
public:
    explicit Search(const Clues& clues);

    /// The likeliest choice not yet tried.
    std::optional<Choice> next();
    void saw(const Choice& choice, Symptom symptom);
    /// Puts a choice before all others.
    void try_first(const Choice& choice);

private:
    void prefer(const std::function<bool(const pmoled_panel&)>& likely);
    void prefer_clues();
    void learn_chip(const Choice& choice);

    Clues clues_;
    std::vector<Choice> queue_;
    std::set<std::vector<std::string>> tried_;
    int cut_sh1107_cards_ = 0;
};

} // namespace pmoled
