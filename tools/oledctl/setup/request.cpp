// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/request.hpp"

#include "common/panel_device.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/boards.hpp"
#include "oledctl/setup/device_tree.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/other_chips.hpp"
#include "oledctl/setup/parameters.hpp"
#include "oledctl/setup/wiring.hpp"

#include <algorithm>
#include <cstring>

namespace pmoled {
namespace {

bool drop_prefix(std::string& text, std::string_view prefix) {
    const bool there = text.starts_with(prefix);
    text.erase(0, there ? prefix.size() : 0);
    return there;
}

/// Turns a speed such as "400k", "400khz" or "8mhz" into a number of Hz.
std::string tidy_speed(const std::string& typed) {
    const size_t end = std::min(typed.find_first_not_of("0123456789"), typed.size());
    const std::string number = typed.substr(0, end), unit = typed.substr(end);
    return unit == "k" || unit == "khz"   ? number + "000"
           : unit == "m" || unit == "mhz" ? number + "000000"
           : unit == "hz"                 ? number
                                          : typed;
}

Parameter tidy_parameter(const std::string& word) {
    Parameter given = Parameter::parse(word);
    given.name = lower_case(given.name);
    std::replace(given.name.begin(), given.name.end(), '-', '_');
    for (const auto& alias : parameter_aliases)
        if (given.name == alias.typed)
            given.name = alias.name;

    if (given.name == "panel")
        throw UsageError("'" + word + "' will not do: the panel's name comes first, by itself");
    if (given.name == "label" || given.name == "i2c_path") {
        const std::string key = lower_case(given.value);
        const std::string legal = "abcdefghijklmnopqrstuvwxyz0123456789_.-";
        if (key.empty() || key[0] == '.' || key[0] == '-' ||
            key.find_first_not_of(given.name == "label" ? legal : legal + "/@") != key.npos)
            throw UsageError("'" + word + "' will not do: " +
                             (given.name == "label"
                                  ? "a label is 1 to 31 letters, digits, '_', '.' or '-'"
                                  : "it is a node of the device tree, such as /i2c@3"));
        return given;
    }

    given.value = lower_case(given.value);
    // The firmware would take a leading 0 for octal.
    while (is_decimal(given.value) && given.value.size() > 1 && given.value[0] == '0')
        given.value.erase(0, 1);
    if (given.name == "address")
        given.value = tidy_address(given.value);
    if (given.name == "speed")
        given.value = tidy_speed(given.value);
    return given;
}

std::vector<Parameter> tidy_parameters(std::string list) {
    std::replace_if(
        list.begin(), list.end(), [](char c) { return std::strchr(" \t\r\n", c); }, ',');
    std::vector<Parameter> parameters;
    for (const std::string& word : split(list, ','))
        if (!word.empty())
            parameters.push_back(tidy_parameter(word));
    return parameters;
}

/// Sets the overlay if `typed` names a kind of bus, and returns the parameters that it implies.
std::string choose_bus(PanelEntry& entry, const std::string& typed) {
    std::string rest = typed;
    drop_prefix(rest, "/dev/");
    const std::string key = name_key(rest);
    if (is_decimal(rest))
        return "bus=" + rest;

    entry.overlay = "pmoled-spi";
    if (rest.starts_with('/') && rest.find('@') != rest.npos) {
        if (!base_name(rest).starts_with("spi"))
            entry.overlay = "pmoled-i2c";
        return "i2c_path=" + rest;
    }
    if (key == "spi")
        return "";
    if (key == "spi3" || key == "3wire")
        return "3wire";
    if (key == "spi0" || key == "spi1")
        return "bus=" + key.substr(3);
    const size_t dot = rest.find('.');
    if (rest.starts_with("spi") && dot != rest.npos && is_decimal(rest.substr(dot + 1))) {
        const BusName bus = parse_bus(rest, "the bus");
        return (bus.number ? "bus=" + std::to_string(bus.number) : "") +
               ",cs=" + rest.substr(dot + 1);
    }

    entry.overlay = "pmoled-i2c";
    rest = key;
    const bool i2c = drop_prefix(rest, "i2c") || drop_prefix(rest, "iic");
    const std::string kind = drop_prefix(rest, "gpio") ? "gpio" : "";
    if ((i2c || !kind.empty()) && (rest.empty() || is_decimal(rest)))
        return (kind + rest).empty() ? "" : "bus=" + kind + rest;
    throw UsageError("there is no bus '" + typed + "'",
                     "A bus is i2c, spi, or spi3 for 3-wire SPI; one of several, such as i2c-3 or\n"
                     "spi1.0; or gpio or gpio3, for I2C on any two pins.");
}

/// Makes "24" of "GPIO24", "BCM24", "D24" and "gpiochip0:24".
void tidy_pi_gpio(PanelEntry& entry, const char* name) {
    std::string number = entry.value(name);
    for (const char* prefix : {"gpiochip0:", "gpio", "bcm", "d"})
        drop_prefix(number, prefix);
    if (is_decimal(number) && number != entry.value(name))
        entry.set(tidy_parameter(name + ("=" + number)));
}

/// The node of a bus that an i2c-gpio line makes with this number, or with any if it is empty.
std::string gpio_bus_node(const BootConfig& config, const std::string& number) {
    std::string found;
    for (const ConfigOverlay& overlay : config.overlays) {
        if (overlay.name != "i2c-gpio" || config.lines[overlay.line].applies == Applies::No)
            continue;
        const bool numbered = overlay.find("bus");
        if (number.empty() ? found.empty() || !numbered
                           : numbered && std::to_string(overlay.number("bus", 0)) == number)
            found = bus_made_by(overlay);
    }
    return found;
}

/// Leaves bus= where the overlay knows the bus by that name, and else makes it i2c_path=.
void fit_i2c_bus(Request& request, const BootConfig& config) {
    PanelEntry& entry = request.entry;
    const bool has_pins = request.bus_settings.has("sda") || request.bus_settings.has("scl");
    if (has_pins && !entry.has("bus"))
        entry.set({"bus", "gpio"});
    // The header's I2C pins are the default, whichever bus the user has made of them.
    if (const ConfigOverlay* maker = i2c_maker_on_pins(config, 2, 3);
        maker && !config.lines[maker->line].in_block && !entry.has("bus") && !entry.has("i2c_path"))
        entry.set({"bus", bus_value_of(*maker)});
    if (!entry.has("bus"))
        return;

    std::string number = entry.value("bus"), node;
    const bool gpio = drop_prefix(number, "gpio") || has_pins;
    if (gpio && !number.empty())
        node = "/i2c@" + unit_address(parse_number(number, "the bus's number", 2, 255));
    else if (!has_pins)
        node = gpio_bus_node(config, number);
    if (node.empty() && !gpio) {
        const DeviceTree tree(config.root);
        node = tree.shorten(tree.node_of("/sys/bus/i2c/devices/i2c-" + number));
        const bool plain = !node.starts_with("i2c_gpio") && node.find("/mux@") == node.npos;
        if (const std::string known = " 0 1 2 3 4 5 6 10 11 ";
            plain && known.find(" " + number + " ") != known.npos)
            node.clear();
    }
    if (node == "i2c_gpio") {
        entry.set({"bus", "gpio"});
    } else if (!node.empty()) {
        entry.take("bus");
        entry.set({"i2c_path", node});
    }
}

void fit_multiplexer(Request& request) {
    PanelEntry& settings = request.bus_settings;
    const auto channel = settings.take("channel");
    if (!channel && (settings.has("mux") || settings.has("mux_chip")))
        throw UsageError("a multiplexer needs channel=, the output that the panel is on");
    if (!channel)
        return;

    const std::string chip = "pca" + settings.value("mux_chip", "pca9548").substr(0, 7).erase(0, 3);
    const size_t kind = parse_choice(chip, "mux_chip", {"pca9542", "pca9545", "pca9548"});
    if (settings.has("mux_chip"))
        settings.set({"mux_chip", chip});
    std::string address = settings.take("mux").value_or("70");
    drop_prefix(address, "0x");
    if (address.size() != 2 || address < "70" || address > "77")
        throw UsageError("a multiplexer's address, mux=, is 0x70 to 0x77");
    const std::string node =
        request.entry.bus() + "/mux@" + address + "/i2c@" +
        std::to_string(parse_number(*channel, "the channel", 0, (2U << kind) - 1));
    request.entry.check();
    request.entry.take("bus");
    request.entry.set({"i2c_path", node});
}

/// Whether the entry says, by another parameter, how this pin is wired.
bool overrules(const PanelEntry& entry, const std::string& parameter) {
    for (const auto& [pin, none] : {std::pair{"reset_pin", "no_reset"}, {"dc_pin", "3wire"}})
        if ((parameter == pin && entry.is_on(none)) || (parameter == none && entry.has(pin)))
            return true;
    return false;
}

bool passes_check(const PanelEntry& entry) {
    try {
        entry.check();
        return true;
    } catch (const UsageError&) {
        return false;
    }
}

} // namespace

std::string tidy_address(const std::string& typed) {
    std::string digits = lower_case(typed);
    const bool hex = drop_prefix(digits, "0x");
    if (digits == "3c" || digits == "78" || (!hex && (digits == "60" || digits == "120")))
        return "0x3c";
    if (digits == "3d" || digits == "7a" || (!hex && (digits == "61" || digits == "122")))
        return "0x3d";
    return typed;
}

Request Request::parse(const std::string& name, const std::vector<std::string>& settings) {
    Request request;
    PanelEntry& entry = request.entry;
    for (const std::string& panel : panel_names())
        if (name_key(panel) == name_key(name))
            entry.set({"panel", panel});
    for (const RetailBoard& board : retail_boards) {
        if (name_key(board.name) != name_key(name))
            continue;
        request.board = &board;
        entry.overlay = board.spi ? "pmoled-spi" : "pmoled-i2c";
        entry.set({"panel", board.panel});
    }
    for (const OtherChip& chip : other_chips)
        if (!entry.has("panel") && name_key(name).find(chip.name) != std::string::npos)
            throw UsageError("there is no panel or board '" + name + "'", chip.hint());
    if (!entry.has("panel"))
        throw unknown_name_error("panel or board", name, panel_and_board_names());

    // The bus has to be known first, as a board's wiring depends on it.
    std::vector<Parameter> typed;
    for (const std::string& list : settings) {
        for (const Parameter& given : tidy_parameters(list)) {
            const auto implied = given.name == "bus"
                                     ? tidy_parameters(choose_bus(entry, given.value))
                                     : std::vector{given};
            typed.insert(typed.end(), implied.begin(), implied.end());
        }
    }
    if (const RetailBoard* board = request.board)
        for (const char* list : {entry.is_spi() ? board->on_spi : board->on_i2c, board->settings})
            for (const Parameter& given : tidy_parameters(list))
                entry.set(given);
    for (const Parameter& given : typed) {
        const bool for_bus = std::ranges::count(bus_setting_names, given.name);
        if (for_bus && entry.is_spi())
            throw UsageError("'" + given.text() + "' is for I2C, and the panel is on SPI");
        if (given.name == "reset_pin" && request.board)
            entry.take("no_reset");
        (for_bus ? request.bus_settings : entry).set(given);
    }
    return request;
}

std::vector<std::string> Request::fit_to_chip() {
    const pmoled_controller& chip = *entry.row()->controller;
    std::vector<std::string> notes;
    const unsigned long vcomh = entry.number("vcomh", 0);
    if (vcomh <= 0xff && (vcomh & ~chip.vcomh_mask)) {
        entry.set({"vcomh", hex_byte(vcomh & chip.vcomh_mask)});
        notes.push_back(std::string("the ") + chip.name + " has only the bits " +
                        hex_byte(chip.vcomh_mask) + " of vcomh, so " + hex_byte(vcomh) +
                        " acts as " + entry.value("vcomh") + ", which is what is set");
    }
    if (!entry.is_spi() && entry.number("speed", 0) > 400000)
        notes.push_back("these chips are rated for I2C at up to 400 kHz. Many run faster; if the "
                        "picture is garbled, go back to --speed 400k");
    return notes;
}

void Request::fit_to_pi(const BootConfig& config) {
    for (const char* name : {"reset_pin", "dc_pin"})
        tidy_pi_gpio(entry, name);
    for (const char* name : {"sda", "scl"}) {
        tidy_pi_gpio(bus_settings, name);
        if (bus_settings.has(name))
            parse_number(bus_settings.value(name), name, 0, 53);
    }
    if (!entry.is_spi()) {
        fit_i2c_bus(*this, config);
        fit_multiplexer(*this);
    }
    if (entry.has("i2c_path") && entry.has("bus"))
        throw UsageError("give either the bus or i2c_path, not both");
    if (entry.has("i2c_path") && entry.is_on("ext_vcc") && !entry.has("supply_id")) {
        unsigned long id = 256;
        for (const PanelEntry& other : PanelEntry::all_in(config))
            if (other.bus() != entry.bus())
                id = std::max(id, other.number("supply_id", 0) + 1);
        entry.set({"supply_id", std::to_string(id)});
    }
    entry.check();
    check_label();

    for (const std::string& button : split(board ? board->buttons : "", ','))
        if (entry.reset_pin() == firmware_number(button) ||
            entry.dc_pin() == firmware_number(button))
            throw UsageError("GPIO " + button + " is a button on the " + board->title);
}

bool has_misleading_label(const PanelEntry& entry) {
    const std::string label = entry.value("label"), key = name_key(label);
    const bool names_other_place = !bus_node(label).empty() && label != entry.device_name();
    const bool names_other_panel =
        key != name_key(entry.panel()) && std::ranges::count(panel_names(), key, name_key);
    return label == "all" || names_other_place || names_other_panel;
}

void Request::check_label() const {
    const std::string label = entry.value("label");
    if (has_misleading_label(entry))
        throw UsageError("the label '" + label + "' will not do, as that name means " +
                             (label == "all" ? "every panel" : "another panel"),
                         "Choose a word such as left or front.");
}

std::vector<Parameter> Request::omitted_parameters(const BootConfig& config, bool replace) const {
    PanelEntry earlier;
    for (const PanelEntry& other : PanelEntry::all_in(config)) {
        const ConfigLine& line = config.lines[other.lines[0]];
        if (other.is_stock() || line.applies == Applies::No)
            continue;
        if (other.place() == entry.place() ||
            (replace && line.in_block && line.filters.empty() && earlier.lines.empty()))
            earlier = other;
    }
    if (earlier.is_spi() != entry.is_spi())
        for (const char* of_the_other_wiring : {"speed", "reset_pin", "no_reset"})
            earlier.take(of_the_other_wiring);
    PanelEntry labelled = entry;
    labelled.set({"label", earlier.value("label")});
    if (has_misleading_label(labelled))
        earlier.take("label");
    for (const char* of_the_place : {"bus", "i2c_path", "address", "cs"})
        earlier.take(of_the_place);
    std::erase_if(earlier.parameters, [&](const Parameter& given) {
        return entry.has(given.name) || overrules(entry, given.name);
    });

    // Some are legal only together, as a width and its offset are. So all are tried at once, and
    // only then one by one, to leave out those that another chip cannot take.
    PanelEntry merged = entry;
    for (const Parameter& given : earlier.parameters)
        merged.set(given);
    if (passes_check(merged))
        return earlier.parameters;
    merged = entry;
    std::vector<Parameter> fitting;
    for (const Parameter& given : earlier.parameters) {
        merged.set(given);
        if (passes_check(merged))
            fitting.push_back(given);
        else
            merged.take(given.name);
    }
    return fitting;
}

} // namespace pmoled
