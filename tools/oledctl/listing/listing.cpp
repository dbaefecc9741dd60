// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/listing.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/listing/parameters.hpp"

#include <algorithm>

namespace pmoled {
namespace {

using listing::ChipCommand;
using listing::Decoded;
using listing::Sequence;

/// Each variant's number and origin, over the commands that not all of them have.
std::string describe_variants(const std::vector<Sequence>& variants, const PanelEntry& entry) {
    std::vector<Decoded> all;
    for (const Sequence& variant : variants)
        all.push_back(listing::decode(variant.bytes, entry));
    std::string text;
    for (size_t i = 0; i < all.size(); i++) {
        text += (i ? "\n" : "") + std::to_string(i + 1) + ": " + variants[i].origin;
        for (const ChipCommand& command : all[i].commands)
            if (std::ranges::any_of(all, [&](const Decoded& other) {
                    return !std::ranges::count(other.commands, command.bytes, &ChipCommand::bytes);
                }))
                text += "\n     " + command.bytes + "  " + command.meaning;
    }
    return text;
}

/// What a variant comes to: its parameters, or what is wrong with it.
std::string outcome_of(const Sequence& variant, const PanelEntry& entry) {
    const Decoded decoded = listing::decode(variant.bytes, entry);
    std::string outcome;
    for (const ChipCommand& command : decoded.commands)
        outcome += command.unaccounted ? command.bytes + "," : "";
    try {
        for (const Parameter& parameter : listing::translate(decoded, entry).parameters)
            outcome += parameter.text() + ",";
    } catch (const UsageError& error) {
        outcome += error.what();
    }
    return outcome;
}

size_t choose_variant(const std::vector<Sequence>& variants, const PanelEntry& entry,
                      const std::optional<std::string>& chosen) {
    if (chosen)
        return parse_number(*chosen, "--variant", 1, variants.size()) - 1;
    const std::string first = outcome_of(variants[0], entry);
    if (std::ranges::all_of(
            variants, [&](const Sequence& other) { return outcome_of(other, entry) == first; }))
        return 0;
    const std::string count = "the listing has " + std::to_string(variants.size()) + " variants";
    const std::string list = describe_variants(variants, entry);
    if (!TerminalDialogue::is_attended())
        throw UsageError(count + ": choose one with --variant", list);
    std::vector<Answer> answers;
    for (size_t i = 1; i <= variants.size(); i++)
        answers.push_back({std::to_string(i)});
    const auto answer = TerminalDialogue().ask(list + "\nWhich is for your board?", answers);
    if (!answer)
        throw Error("stopped, and nothing was changed");
    return *answer;
}

void refuse_unaccounted(const std::vector<ChipCommand>& commands, const PanelEntry& entry) {
    constexpr size_t most_named = 20;
    size_t count = 0;
    std::string list;
    for (const ChipCommand& command : commands)
        if (command.unaccounted && ++count <= most_named)
            list += "  line " + std::to_string(command.line) + ", " + command.bytes + ": " +
                    command.meaning + "\n";
    if (count)
        throw UsageError("cannot account for " + std::to_string(count) +
                             " of the listing's commands, so nothing was changed",
                         list + (count > most_named ? "  and more\n" : "") +
                             "Check that the listing is for the " + entry.row()->controller->name +
                             ". To go on without a command, delete it from the file.");
}

} // namespace

void apply_listing(PanelEntry& entry, const std::string& path,
                   const std::optional<std::string>& variant, std::FILE* report) {
    entry.check_values();
    const std::vector<Sequence> variants = listing::read_sequences(path);
    const Sequence& sequence = variants[choose_variant(variants, entry, variant)];
    const Decoded decoded = listing::decode(sequence.bytes, entry);

    std::fprintf(report, "Read %s, for the %s:\n  Line  Command   Meaning\n",
                 sequence.origin.c_str(), entry.row()->controller->name);
    for (const ChipCommand& command : decoded.commands)
        std::fprintf(report, "%c%5d  %-8s  %s\n", command.unaccounted ? '!' : ' ', command.line,
                     command.bytes.c_str(), command.meaning.c_str());
    std::string unseen;
    for (const std::string& name : sequence.unseen_functions)
        unseen += " " + name + "()";
    if (!unseen.empty())
        std::fprintf(report, "Not in the listing, and taken to send nothing:%s\n", unseen.c_str());
    std::fflush(report);
    refuse_unaccounted(decoded.commands, entry);

    const listing::Translation translation = listing::translate(decoded, entry);
    std::string added;
    for (const Parameter& parameter : translation.parameters) {
        entry.set(parameter);
        added += " " + parameter.text();
    }
    for (const std::string& note : translation.notes)
        std::fprintf(report, "%s\n", note.c_str());
    std::fprintf(report, "The listing adds:%s\n", added.empty() ? " nothing" : added.c_str());
    std::fflush(report);
}

} // namespace pmoled
