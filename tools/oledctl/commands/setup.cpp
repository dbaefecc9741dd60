// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/listing/listing.hpp"
#include "oledctl/setup/add_panel.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/other_boards.hpp"
#include "oledctl/setup/overlay_files.hpp"
#include "oledctl/setup/remove.hpp"
#include "oledctl/system/ram_root.hpp"

#include <cstdio>

namespace pmoled {
namespace {

SetupOptions setup_options_from(const Args& args) {
    std::string root = args.value("root").value_or("");
    root.erase(root.find_last_not_of('/') + 1);
    return {.root = root,
            .dry_run = args.has("dry-run") || args.has("list"),
            .live = root.empty() && !args.has("no-start"),
            .replace = args.has("replace"),
            .file = args.value("file").value_or(""),
            .ask_less = args.has("ask-less")};
}

PanelUse panel_use_from(const Args& args) {
    PanelUse use{std::nullopt, args.has("status")};
    if (const auto text = args.value("console"))
        use.console = static_cast<ConsoleChoice::Place>(
            parse_choice(lower_case(*text), "--console", {"on", "off", "auto"}));
    return use;
}

/// What a listing means is told to `report`.
Request request_from(const Args& args, std::FILE* report) {
    if (args.operands().empty())
        throw UsageError("setup needs the name of a panel or a board",
                         unknown_name_error("", "", panel_and_board_names()).hint());
    std::vector<std::string> settings(args.operands().begin() + 1, args.operands().end());
    for (const std::string option : {"bus", "address", "cs", "dc", "reset", "speed", "rotate",
                                     "label", "sda", "scl", "channel", "3wire", "ext-vcc"}) {
        const auto value = args.value(option);
        if (value && value->find_first_of(", \t\r\n") != std::string::npos)
            throw UsageError("--" + option + " takes one word, not '" + *value + "'");
        if (value)
            settings.push_back(option + "=" + *value);
    }
    Request request = Request::parse(args.operands()[0], settings);
    for (const std::string& note : request.fit_to_chip())
        warn(note);
    if (const auto path = args.value("init"))
        apply_listing(request.entry, *path, args.value("variant"), report);
    return request;
}

void show_first_test_card(const std::string& card) {
    testcard_command.run(Args(testcard_command, {"--device", card}));
}

void list_panels_set_up(const BootConfig& config) {
    const std::vector<PanelEntry> entries = PanelEntry::all_in(config);
    for (const PanelEntry& entry : entries) {
        const ConfigLine& line = config.lines[entry.lines[0]];
        std::string text = entry.place() + "  " + entry.panel();
        for (const Parameter& given : entry.parameters)
            text += given.name == "panel" ? "" : " " + given.text();
        std::printf("%s  (%s%s%s)\n", text.c_str(), line.where().c_str(),
                    entry.is_stock() ? ", for another driver" : "",
                    line.filters.empty() ? "" : (", under " + line.filters).c_str());
    }
    if (entries.empty())
        std::puts("No panel is set up.");
}

/// The options that need no panel's name.
void maintain_boot_files(const Args& args, const SetupOptions& options) {
    const auto lock = options.lock();
    const auto config = BootConfig::read(options.root);
    if (args.has("uninstall")) {
        undo_everything(options, config);
    } else if (!config) {
        // The installer and its hooks use the other options on any machine.
        if (args.has("list") || args.has("remove"))
            throw Error("there is no config.txt in " + options.root + "/boot/firmware or " +
                            options.root + "/boot",
                        "'oledctl list' shows the panels that are running.");
    } else if (args.has("list")) {
        list_panels_set_up(*config);
    } else if (const auto name = args.value("remove")) {
        remove_panel(options, *config, *name);
    } else if (args.has("copy-overlays") && options.dry_run) {
        for (const FileContent& overlay : boot_overlays(*config))
            std::puts(overlay.path.c_str());
    } else if (args.has("copy-overlays")) {
        copy_overlays(*config);
    } else {
        undo_edits(options, *config);
        if (options.root.empty() && !options.dry_run && !PanelDevice::all().empty())
            std::puts("The panels that are running now are gone after the next reboot.");
    }
}

/// On a root that is overlaid in RAM only the boot partition keeps a change. So what is all about
/// other files is refused, and the questions that lead to it are not asked.
void allow_for_root_in_ram(const Args& args, SetupOptions& options) {
    const auto error = root_in_ram();
    if (!error || !options.root.empty() || args.has("list") || args.has("copy-overlays"))
        return;
    if (args.has("console") || args.has("status") || args.has("uninstall"))
        throw Error(*error);
    warn(error->what() + (", but for a boot partition of its own.\n" + error->hint()));
    options.ask_less = true;
}

Exit run_setup(const Args& args) {
    if (args.has("device"))
        throw UsageError("--device does not apply to setup, which takes --bus and --address");
    const size_t jobs = args.has("list") + args.has("remove") + args.has("undo") +
                        args.has("uninstall") + args.has("copy-overlays");
    if (jobs + !args.operands().empty() > 1)
        throw UsageError("give one of a panel's name, --list, --remove, --undo, --uninstall and "
                         "--copy-overlays");
    if (args.has("init") ? jobs > 0 : args.has("variant"))
        throw UsageError("--init goes with a panel's name, and --variant with --init");
    SetupOptions options = setup_options_from(args);
    allow_for_root_in_ram(args, options);
    if (jobs)
        maintain_boot_files(args, options);
    else if (const auto config = args.has("source") ? std::nullopt : BootConfig::read(options.root))
        add_panel(options, *config, request_from(args, stdout), panel_use_from(args),
                  show_first_test_card);
    else // A dry run prints the source, which nothing else may get into.
        write_overlay_source(options, request_from(args, options.dry_run ? stderr : stdout),
                             panel_use_from(args));
    return Exit::Ok;
}

} // namespace

const Command setup_command{
    .name = "setup",
    .operands = "PANEL|BOARD [NAME=VALUE]...",
    .summary = "make a panel start at every boot",
    .description =
        "Check a panel's settings and pins, put it in a Raspberry Pi's config.txt, and\n"
        "light it at once if that can be done. It takes the place of any other line for\n"
        "the same bus and address. On other boards, write an overlay's source instead.\n"
        "In a terminal, offer to keep the parameters that the panel had before, and to\n"
        "do 'oledctl keep' for a service that has the bus open.\n"
        "NAME=VALUE is any parameter of the overlays. With no name, list the names.\n"
        "--init reads the maker's start-up code, in C, Python or hexadecimal, and adds\n"
        "the parameters that do the same. It never runs it; what you give is kept.\n"
        "A BUS is i2c, spi, spi3 (3-wire), i2c-N, spiB.C, or gpio or gpioN (two pins).\n",
    .examples = "sudo oledctl setup ssd1306-128x64\n"
                "sudo oledctl setup waveshare-1.3-hat --status\n"
                "sudo oledctl setup sh1106-128x64 --address 0x3d --rotate 180 dim_ms=60000\n"
                "sudo oledctl setup ssd1306-128x32 --bus gpio3 --sda 5 --scl 6 --label side\n"
                "sudo oledctl setup ssd1315-128x64 width=72 --init oled.c --dry-run\n"
                "sudo oledctl setup --remove side\n",
    .options =
        {
            {"bus", 'b', "BUS", "the bus that the panel is on (default i2c)"},
            {"address", 'a', "0x3c|0x3d", "I2C: the panel's address (default 0x3c)"},
            {"sda", 0, "GPIO", "I2C on any two pins: the data pin (default 23)"},
            {"scl", 0, "GPIO", "I2C on any two pins: the clock pin (default 24)"},
            {"channel", 0, "N", "I2C: the multiplexer's channel that it is on"},
            {"cs", 0, "N", "SPI: the chip select (default 0)"},
            {"dc", 0, "GPIO", "SPI: the line wired to D/C (default 24)"},
            {"3wire", 0, nullptr, "SPI: there is no D/C line"},
            {"reset", 0, "GPIO", "the line wired to RES (SPI: default 25)"},
            {"speed", 0, "HZ", "the bus's clock, such as 400k"},
            {"ext-vcc", 0, nullptr, "the panel has its own supply: leave the pump off"},
            {"rotate", 0, "0|90|180|270", "turn the picture counter-clockwise"},
            {"label", 0, "NAME", "a name for the panel, as -d takes it"},
            {"init", 0, "FILE", "take the settings from the maker's start-up code"},
            {"variant", 0, "N", "which of that file's variants to take"},
            {"console", 0, "on|off|auto", "whether the text console is on the panel"},
            {"status", 0, nullptr, "show the status screen from boot"},
            {"replace", 0, nullptr, "take the place of the panel that was set up first"},
            {"ask-less", 0, nullptr, "ask only whether to keep earlier parameters"},
            {"file", 0, "FILE", "the file to edit, or the overlay source to write"},
            {"source", 0, nullptr, "write an overlay's source though there is a config.txt"},
            {"list", 'l', nullptr, "list the panels that are set up"},
            {"remove", 0, "NAME", "take one out, by label, place or name; or all"},
            {"undo", 0, nullptr, "put config.txt back as it was without pmoled"},
            {"uninstall", 0, nullptr, "undo; remove overlays, status screens and drop-ins"},
            {"copy-overlays", 0, nullptr, "only put the overlays on the boot partition"},
            {"dry-run", 'n', nullptr, "check, and show what would change"},
            {"no-start", 0, nullptr, "leave the running system as it is"},
            {"root", 0, "DIRECTORY", "work on the system that is mounted there"},
        },
    .min_operands = 0,
    .max_operands = any_number,
    .run = run_setup,
};

} // namespace pmoled
