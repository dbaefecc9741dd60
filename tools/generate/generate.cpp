// SPDX-License-Identifier: GPL-2.0-only
// `make generate`: keeps every file that repeats the tables of panels, properties and boards in
// step with them.
//
//   pmoled-generate write CHECKOUT    rewrites what is stale
//   pmoled-generate check CHECKOUT    names what is stale, and fails
#include "oledctl/setup/boards.hpp"
#include "oledctl/setup/other_chips.hpp"
#include "oledctl/setup/parameters.hpp"

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

extern "C" {
#include "core/tables/config.h"
}

namespace {

using std::string;
using std::to_string;

size_t find(const string& text, const string& wanted, size_t from = 0) {
    const size_t at = text.find(wanted, from);
    if (at == string::npos)
        throw std::runtime_error("cannot find '" + wanted + "'");
    return at;
}

/// Replaces the lines between those that say "BEGIN generated NAME" and "END generated".
void fill(string& text, const string& name, const string& lines) {
    const size_t begin = find(text, "\n", find(text, "BEGIN generated " + name)) + 1;
    const size_t end = text.rfind('\n', find(text, "END generated", begin)) + 1;
    text.replace(begin, end - begin, lines);
}

string compatible(const pmoled_panel& panel) {
    return string(panel.vendor) + "," + panel.name;
}

/// A property's lines in the binding, but for its description.
string schema(const pmoled_property& property) {
    if (property.type == PMOLED_PROPERTY_FLAG)
        return "    type: boolean\n";

    // A name that ends in a unit has its type from the kernel's own schemas.
    const string name = property.name;
    string lines;
    if (!name.ends_with("-ms") && !name.ends_with("-mm"))
        lines = string("    $ref: /schemas/types.yaml#/definitions/") +
                (property.type == PMOLED_PROPERTY_WORD ? "string\n" : "uint32\n");

    string fallback = to_string(property.fallback);
    const string min = to_string(property.min), max = to_string(property.max);
    if (property.choices) {
        string words;
        for (const pmoled_choice* choice = property.choices; choice->word; choice++) {
            words += (words.empty() ? "" : ", ") + string(choice->word);
            if (choice->value == property.fallback)
                fallback = choice->word;
        }
        lines += "    enum: [" + words + "]\n";
    } else if (property.zero_is_off) {
        lines += "    oneOf:\n      - const: 0\n      - minimum: " + min +
                 "\n        maximum: " + max + "\n";
    } else {
        lines += (property.min ? "    minimum: " + min + "\n" : "") + "    maximum: " + max + "\n";
    }
    if (!pmoled_property_overrides_panel(&property))
        lines += "    default: " + fallback + "\n";
    return lines;
}

void binding(string& text) {
    std::vector<string> items;
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++)
        items.push_back("      - " + compatible(*panel) + "\n");
    std::sort(items.begin(), items.end());
    string list;
    for (const string& item : items)
        list += item;
    fill(text, "compatibles", list);

    for (const pmoled_property* property = pmoled_properties; property->name; property++) {
        const string heading = "\n  " + string(property->name) + ":\n";
        const size_t begin = find(text, heading) + heading.size();
        text.replace(begin, find(text, "    description:", begin) - begin, schema(*property));
    }
}

string overlay_parameters(bool i2c_only, const string& indent) {
    string lines;
    for (const pmoled_property* property = pmoled_properties; property->name; property++) {
        const char* suffix = property->type == PMOLED_PROPERTY_FLAG     ? "?"
                             : property->type == PMOLED_PROPERTY_NUMBER ? ":0"
                                                                        : "";
        if (property->i2c_only == i2c_only)
            lines += indent + property->parameter + " = <&panel>, \"" + property->name + suffix +
                     "\";\n";
    }
    return lines;
}

void both_overlays(string& text) {
    string names = "panel = <&panel>, \"compatible{\\\n";
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++)
        names += panel->name + ("='" + compatible(*panel)) + (panel[1].name ? "',\\\n" : "'\\\n");
    fill(text, "parameters", names + "}\";\n\n" + overlay_parameters(false, ""));
}

void i2c_overlay(string& text) {
    fill(text, "parameters", overlay_parameters(true, "\t\t"));
}

string manual_row(const pmoled_panel& panel) {
    const u32 tenths_of_mhz = pmoled_panel_max_spi_hz(&panel) / 100000;
    const bool three_wire = (panel.controller->flags & PMOLED_HAS_3WIRE) && !panel.no_3wire;
    std::ostringstream row;
    row << "| `" << panel.name << "` | `" << panel.vendor << "` | " << panel.controller->name
        << " | " << panel.width << "x" << panel.height << " | " << panel.width_mm << "x"
        << panel.height_mm << " | I2C";
    if (panel.no_spi)
        row << " | |\n";
    else
        row << ", SPI" << (three_wire ? ", 3-wire SPI" : "") << " | " << tenths_of_mhz / 10.0
            << " |\n";
    return row.str();
}

string board_row(const pmoled::RetailBoard& board) {
    string wiring = board.spi ? "SPI" : "I2C";
    for (const string list : {board.spi ? board.on_spi : board.on_i2c, board.settings})
        wiring += list.empty() ? "" : ", `" + list + "`";
    return "| `" + string(board.name) + "` | [" + board.title + "](https://github.com/" +
           board.source + ") | `" + board.panel + "` | " + wiring + (*board.note ? ". " : "") +
           board.note + " |\n";
}

void manual(string& text) {
    string boards = "| Name | Board | Panel | Wiring |\n|---|---|---|---|\n";
    for (const auto& board : pmoled::retail_boards)
        boards += board_row(board);
    fill(text, "boards", "\n" + boards + "\n");

    string table = "| Name | Vendor | Chip | Pixels | mm | Buses | SPI MHz |\n"
                   "|---|---|---|---|---|---|---|\n";
    std::vector<const pmoled_panel*> panels;
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++)
        panels.push_back(panel);
    // Most readers have an unbranded board.
    std::stable_partition(panels.begin(), panels.end(),
                          [](const auto* panel) { return string(panel->vendor) == "pmoled"; });
    for (const pmoled_panel* panel : panels)
        table += manual_row(*panel);
    fill(text, "panels", "\n" + table + "\n");
}

/// For the scripts that have to refuse a name before anything is compiled.
void names(string& text) {
    string lines;
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++)
        lines += "panel " + string(panel->name) + " " + panel->name + "\n";
    for (const auto& board : pmoled::retail_boards)
        lines += "panel " + string(board.name) + " " + board.panel + "\n";
    for (const auto& chip : pmoled::other_chips)
        lines += "other " + string(chip.name) + " " + chip.hint() + "\n";

    std::set<string> settings(std::begin(pmoled::bus_setting_names),
                              std::end(pmoled::bus_setting_names));
    for (const auto& parameter : pmoled::wiring_parameters)
        settings.insert(parameter.name);
    for (const auto& alias : pmoled::parameter_aliases)
        settings.insert(alias.typed);
    for (const pmoled_property* property = pmoled_properties; property->name; property++)
        settings.insert(property->parameter);
    for (const string& setting : settings)
        lines += "setting " + setting + "\n";
    fill(text, "names", lines);
}

constexpr struct {
    const char* path;
    void (*update)(string& text);
} files[] = {
    {"dt-bindings/pmoled.yaml", binding},
    {"dt-bindings/overlays/pmoled-parameters.dtsi", both_overlays},
    {"dt-bindings/overlays/pmoled-i2c.dts", i2c_overlay},
    {"Documentation/panels.md", manual},
    {"packaging/names.txt", names},
};

/// Returns whether the file was up to date.
bool visit(const string& path, void (*update)(string&), bool write) {
    std::ostringstream old;
    if (!(old << std::ifstream(path).rdbuf()))
        throw std::runtime_error("cannot read it");
    string text = old.str();
    update(text);
    if (text == old.str())
        return true;
    if (write && !(std::ofstream(path) << text << std::flush))
        throw std::runtime_error("cannot write it");
    return false;
}

} // namespace

int main(int argc, char** argv) {
    const string mode = argc == 3 ? argv[1] : "";
    if (mode != "write" && mode != "check") {
        std::fputs("usage: pmoled-generate write|check CHECKOUT\n", stderr);
        return 2;
    }
    int status = 0;
    for (const auto& file : files) {
        try {
            if (visit(string(argv[2]) + "/" + file.path, file.update, mode == "write"))
                continue;
            std::printf(mode == "write" ? "Rewrote %s\n" : "%s is stale: run make generate\n",
                        file.path);
            status |= mode == "check";
        } catch (const std::runtime_error& error) {
            std::fprintf(stderr, "%s: %s\n", file.path, error.what());
            status = 1;
        }
    }
    return status;
}
