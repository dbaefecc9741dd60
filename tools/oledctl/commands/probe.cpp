// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/commands/commands.hpp"
#include "oledctl/probe/bus.hpp"
#include "oledctl/probe/interview.hpp"
#include "oledctl/setup/request.hpp"

#include <cstdio>

namespace pmoled {
namespace {

std::optional<GpioName> gpio_option(const Args& args, const std::string& option) {
    const auto text = args.value(option);
    return text ? std::optional(parse_gpio(*text, "--" + option)) : std::nullopt;
}

void refuse_options(const Args& args, const std::vector<std::string>& options, const char* bus) {
    for (const auto& option : options)
        if (args.has(option))
            throw UsageError("--" + option + " does not apply to " + bus);
}

std::unique_ptr<WiredPort> open_port(const Args& args, Dialogue& dialogue) {
    const BusName bus = parse_bus(args.operands()[0], "the bus");
    const auto reset = gpio_option(args, "reset");
    if (!bus.chip_select) {
        refuse_options(args, {"dc", "3wire", "speed"}, "I2C");
        std::optional<uint8_t> address;
        if (const auto text = args.value("address"))
            address = 0x3c + parse_choice(tidy_address(*text), "--address", {"0x3c", "0x3d"});
        return open_i2c(bus.number, address, reset, dialogue);
    }

    refuse_options(args, {"address"}, "SPI");
    // No default: driving a pin that is wired to something else could do harm.
    if (args.has("dc") == args.has("3wire"))
        throw UsageError("SPI needs either --dc, with the GPIO of the D/C pin, or --3wire");
    std::optional<uint32_t> hz;
    if (const auto text = args.value("speed"))
        hz = parse_number(*text, "--speed", 10000, 10000000);
    return open_spi(bus.number, *bus.chip_select, hz, gpio_option(args, "dc"), reset);
}

#if PMOLED_SETUP
/// The words after "oledctl setup" for what was found.
std::vector<std::string> setup_words(const Args& args, const Choice& choice,
                                     const WiredPort::Wiring& wiring) {
    std::vector<std::string> words = choice.parameters();
    words[0] = choice.panel.name;
    const BusName bus = parse_bus(args.operands()[0], "the bus");
    const std::string number = std::to_string(bus.number);
    words.push_back(bus.chip_select ? "bus=spi" + number + "." + std::to_string(*bus.chip_select)
                                    : "bus=i2c-" + number);
    for (const std::string& word : wiring.parameters) {
        const std::string name = Parameter::parse(word).name;
        // Away from a Raspberry Pi, a GPIO's chip matters too.
        const auto gpio = name.ends_with("_pin")
                              ? gpio_option(args, name.substr(0, name.size() - 4))
                              : std::nullopt;
        if (gpio && !gpio->chip.empty() && !BootConfig::read())
            words.push_back(name + "=" + gpio->chip + ":" + Parameter::parse(word).value);
        else if (name != "bus" && name != "cs")
            words.push_back(word);
    }
    return words;
}

Exit offer_setup(const std::vector<std::string>& words, Dialogue& dialogue) {
    std::string command = "  sudo oledctl setup";
    for (const std::string& word : words)
        command += " " + as_shell_word(word);
    std::fflush(stdout);
    dialogue.say("\nThis command sets the panel up for you:\n" + command);
    // A script that answers the questions expects no more of them.
    if (!isatty(STDIN_FILENO) || dialogue.ask("Run it now?", {{"yes"}, {"no"}}) != 0)
        return Exit::Ok;
    return setup_command.run(Args(setup_command, words));
}
#endif

/// Throws a usage error unless there is a panel to start from.
Clues clues_from(const Args& args) {
    const pmoled_panel* named =
        Request::parse(args.value("panel").value_or("ssd1306-128x64"), {}).entry.row();
    Clues clues;
    clues.named = args.has("panel");
    clues.sold_as = clues.named ? named : nullptr;
    clues.external_vcc = args.has("ext-vcc");

    const Request request =
        Request::parse(named->name, {args.operands().begin() + 1, args.operands().end()});
    PanelEntry entry = request.entry;
    for (const Parameter& given : request.bus_settings.parameters)
        entry.set(given);
    entry.take("panel");
    if (entry.is_spi())
        entry.set({"bus", "spi"});
    for (const Parameter& given : entry.parameters) {
        const pmoled_property* property = property_of(given.name);
        const bool shows = (property && pmoled_property_overrides_panel(property)) ||
                           given.name == "iref" || given.name == "ext_vcc" ||
                           given.name == "mirror_x" || given.name == "mirror_y" ||
                           given.text() == "rotate=180" || given.text() == "rotate=0";
        if (!shows)
            throw UsageError(
                "'" + given.text() + "' is not a parameter that probe can start from",
                "It takes those of the screen, such as width=72 or iref. The wiring goes in\n"
                "its options, and the rest is for 'oledctl setup'.");
    }
    clues.given = entry.parameters;

    bool any_fits = false;
    for (const pmoled_panel* row = pmoled_panels; row->name; row++)
        any_fits |= clues.first_choice(*row).has_value();
    if (clues.named || !any_fits)
        request.entry.check();
    return clues;
}

Exit run_probe(const Args& args) {
    refuse_options(args, {"device"}, "probe, which takes a bus such as /dev/i2c-1");
    const Clues clues = clues_from(args);

    TerminalDialogue dialogue;
    TerminalDialogue::quit_on_signals();
    auto port = open_port(args, dialogue);
    const auto choice = port ? find_panel(*port, dialogue, clues) : std::nullopt;
    if (!choice)
        throw Error("stopped before a card was good");

    if (!clues.named)
        dialogue.say("\nRelated chips show the same card, but differ in drive and scrolling. If "
                     "yours\nwas sold as an SSD1305, SSD1309, SSD1312, SSD1315 or CH1116, or has a "
                     "maker's\nnumber, try that first with --panel.");
    if (!clues.named && choice->mirror_x != choice->mirror_y &&
        choice->panel.name == std::string_view("ssd1306-128x64"))
        dialogue.say("A mirrored one is most likely an SSD1312: try --panel ssd1312-128x64.");
    dialogue.say("\nIn a Raspberry Pi's config.txt, under [all], this panel is:");
    const auto wiring = port->wiring();
    auto parameters = choice->parameters();
    parameters.insert(parameters.end(), wiring.parameters.begin(), wiring.parameters.end());
    for (const auto& line : config_lines(wiring.overlay, parameters))
        std::puts(line.c_str());
#if PMOLED_SETUP
    // The driver will need the GPIOs.
    port.reset();
    return offer_setup(setup_words(args, *choice, wiring), dialogue);
#else
    return Exit::Ok;
#endif
}

} // namespace

const Command probe_command{
    .name = "probe",
    .operands = "DEVICE [NAME=VALUE]...",
    .summary = "find out what an unknown panel is",
    .description =
        "For a panel that no driver has: show test cards, ask what is seen, print the\n"
        "lines for config.txt, and offer to run setup. DEVICE is /dev/i2c-N or\n"
        "/dev/spidevB.C. On I2C only 0x3c and 0x3d are touched, and it asks before it\n"
        "writes to one, unless --address is given or the answers are piped. A GPIO is a\n"
        "number, a line's name or CHIP:LINE. Each card starts from the NAME=VALUE\n"
        "parameters, such as width=72.\n",
    .examples = "oledctl probe /dev/i2c-1\n"
                "oledctl probe /dev/spidev0.0 --dc 24 --reset 25\n"
                "oledctl probe /dev/i2c-1 --panel ssd1309-128x64 --reset 4\n"
                "oledctl probe /dev/i2c-1 width=72 height=40\n",
    .options =
        {
            {"panel", 'p', "NAME", "try this panel first"},
            {"reset", 0, "GPIO", "the line wired to RES"},
            {"ext-vcc", 0, nullptr, "the panel has its own supply: leave the pump off"},
            {"address", 'a', "0x3c|0x3d", "I2C: look only there"},
            {"dc", 0, "GPIO", "SPI: the line wired to D/C"},
            {"3wire", 0, nullptr, "SPI: there is no D/C line"},
            {"speed", 0, "HZ", "SPI: the clock (default 1000000)"},
        },
    .min_operands = 1,
    .max_operands = any_number,
    .run = run_probe,
};

} // namespace pmoled
