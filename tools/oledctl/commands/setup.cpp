// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/lend/bus_users.hpp"
#include "oledctl/lend/loan.hpp"
#include "oledctl/saved/saved.hpp"
#include "oledctl/setup/boards.hpp"
#include "oledctl/setup/editor.hpp"
#include "oledctl/setup/names.hpp"
#include "oledctl/setup/overlay_files.hpp"
#include "oledctl/setup/overlay_source.hpp"
#include "oledctl/setup/start.hpp"
#include "oledctl/setup/status_service.hpp"

#include <chrono>
#include <cstdio>

namespace pmoled {
namespace {

using Saving = BootEditor::Saving;

StatusServices status_services(const Args& args, const std::string& root) {
    return {root, root.empty() && !args.has("no-start")};
}

BusUsers notice_bus_users(const Args& args, const PanelEntry& entry, const std::string& root) {
    return {{root.empty() ? entry.device_name() : "", entry.reset_pin().has_value()},
            !args.has("dry-run") && !args.has("no-start")};
}

/// The panels that pmoled drives at a boot with this configuration.
std::vector<PanelEntry> panels_at_boot(const BootConfig& config) {
    std::vector<PanelEntry> panels = PanelEntry::all_in(config);
    std::erase_if(panels, [&](const PanelEntry& panel) {
        return panel.is_stock() || config.lines[panel.lines[0]].applies == Applies::No;
    });
    return panels;
}

/// What the panel is for. Unless the user says, it stays as it is.
struct PanelUse {
    std::optional<ConsoleChoice::Place> console;
    bool status = false;
    /// The name under which its settings are saved; empty if it has no fixed one.
    std::string name;
    std::string root;

    PanelUse(const Args& args, const PanelEntry& entry, const std::string& root)
        : status(args.has("status")), name(entry.value("label", entry.device_name())), root(root) {
        check_plain_file(root + saved_settings_path(name), root);
        if (const auto text = args.value("console"))
            console = static_cast<ConsoleChoice::Place>(
                parse_choice(lower_case(*text), "--console", {"on", "off", "auto"}));
        if (console && name.empty())
            throw UsageError("--console needs --label here, as this bus has no fixed number");
    }

    void offer() {
        if (console || status || name.empty() || !isatty(STDIN_FILENO) || !isatty(STDERR_FILENO))
            return;
        std::fflush(stdout);
        const size_t answer =
            TerminalDialogue()
                .ask("\nWhat is the screen to show?",
                     {{"status", "this machine's address and load, from boot"},
                      {"programs", "only what my programs draw"},
                      {"console", "the text console, in a small font"},
                      {"default",
                       "leave that as it is: at first, the console if no monitor has it"}})
                .value_or(3);
        status = answer == 0;
        if (answer < 3)
            console = answer == 2 ? ConsoleChoice::On : ConsoleChoice::Off;
    }

    void save_console() const {
        if (console)
            save_console_choice(name, *console, root);
    }
};

Request request_from(const Args& args) {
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
    return Request::parse(args.operands()[0], settings);
}

Exit write_overlay_source(const Args& args, const Request& request, const std::string& root) {
    const DeviceTree tree(root);
    if (!tree.exists())
        throw Error("there is no config.txt in " + root + "/boot/firmware or " + root +
                        "/boot, and no device tree",
                    "On a PC, name the panel to its adapter, here i2c-7:\n  echo " +
                        request.entry.panel() +
                        " 0x3c | sudo tee /sys/bus/i2c/devices/i2c-7/new_device");
    const std::string source = overlay_source(request, tree);
    const PanelUse use(args, request.entry, root);
    const std::string stem = "pmoled-" + request.entry.panel();
    const std::string path = args.value("file").value_or(stem + ".dts");
    if (args.has("dry-run")) {
        std::fputs(source.c_str(), stdout);
        return Exit::Ok;
    }
    check_plain_file(path);
    const auto old = read_whole_file(path);
    if (old && *old != source && !args.has("file"))
        throw Error(path + " exists", "Remove it, or name a file with --file.");
    replace_file(path, source);
    std::printf("Wrote %s. Compile it:\n  dtc -@ -I dts -O dtb -o %s.dtbo %s\n"
                "and add that to your boot loader's overlays; on Armbian, armbian-add-overlay\n"
                "does both. Then reboot, and try: oledctl testcard\n",
                path.c_str(), stem.c_str(), path.c_str());
    notice_bus_users(args, request.entry, root);
    use.save_console();
    if (use.status)
        status_services(args, root).enable(request.entry, {});
    return Exit::Ok;
}

/// Until the driver has lit the panel or given up, it is neither on nor lost. On a bus where each
/// failure takes a second, that may last longer than anyone would wait.
void require_answer(const std::string& card) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(10);
    uint32_t state = DriverPanel(card).info().state;
    while (!(state & (DRM_PMOLED_STATE_ON | DRM_PMOLED_STATE_LOST)) &&
           std::chrono::steady_clock::now() < deadline) {
        usleep(100'000);
        state = DriverPanel(card).info().state;
    }
    if (!(state & DRM_PMOLED_STATE_ON) && DriverPanel(card).settings().power)
        throw TestFailedError("the panel is set up, but does not answer",
                              "Shut down and unplug before you check its wires. It lights by "
                              "itself once it\nanswers; if not, run: oledctl doctor");
}

/// Returns whether the panel is in use now.
bool light_now(const BootConfig& config, const PanelEntry& entry) {
    std::string why_not;
    const auto card = start_panel(config, entry, why_not);
    if (!card) {
        std::printf("It cannot start before a reboot: %s.\n", why_not.c_str());
        return false;
    }
    try {
        testcard_command.run(Args(testcard_command, {"--device", *card}));
    } catch (const Error& error) {
        require_answer(*card);
        warn(std::string("the panel has started, but has no test card: ") + error.what());
        return true;
    }
    require_answer(*card);
    std::puts("The screen should now show a test card, with a thin frame on all four edges.\n"
              "If it does not, run: oledctl doctor");
    return true;
}

/// Each panel that had a status screen keeps it, and one that takes another's place gets that
/// one's. Returns the unit to start once the new panel is lit, if any.
std::string arrange_status_screens(const StatusServices& services, const BootEditor& editor,
                                   const PanelEntry& added, bool asked) {
    for (const PanelEntry& old : editor.dropped())
        asked |= services.disable(old);
    const std::vector<PanelEntry> panels = panels_at_boot(editor.result());
    if (panels.size() > 1)
        services.keep_on(panels[0], panels);
    return asked ? services.enable(added, panels) : "";
}

Exit add_panel(const Args& args, const BootConfig& config, Request request) {
    request.fit_to_pi(config);
    PanelUse use(args, request.entry, config.root);
    BootEditor editor(config);
    editor.add(request, args.has("replace"), args.value("file").value_or(""));

    // The overlays come first, so that no line ever names one that is not there.
    if (args.has("dry-run"))
        boot_overlays(config);
    else
        copy_overlays(config);
    if (!editor.save(args.has("dry-run") ? Saving::DryRun : Saving::WithBackups))
        std::printf("%s already has these lines.\n", editor.block_file().c_str());
    std::fflush(stdout);
    for (const std::string& notice : editor.notices())
        warn(notice);
    if (!config.model.empty() && !config.model.starts_with("Raspberry Pi"))
        warn("this " + config.model +
             " may not read config.txt; --source writes an overlay for it");
    if (request.board && *request.board->note)
        std::printf("%s: %s\n", request.board->title, request.board->note);
    if (!args.has("dry-run"))
        use.offer();
    const BusUsers restarts_kept_services = notice_bus_users(args, request.entry, config.root);
    if (args.has("dry-run"))
        return Exit::Ok;

    use.save_console();
    const StatusServices services = status_services(args, config.root);
    const std::string unit = arrange_status_screens(services, editor, request.entry, use.status);
    if (services.live)
        for (const PanelEntry& old : editor.dropped())
            stop_panel(old);
    if (!services.live || !light_now(editor.result(), request.entry))
        std::puts("Reboot, then try: oledctl testcard");
    else if (!unit.empty())
        services.start(unit);
    if (!use.console && unit.empty())
        std::puts("With no monitor, the text console appears on the panel too. To keep it off, or\n"
                  "to show this machine's address, see --console and --status of oledctl setup.");
    return Exit::Ok;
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

void remove_panel(const Args& args, const BootConfig& config) {
    BootEditor editor(config);
    editor.remove(*args.value("remove"));
    editor.save(args.has("dry-run") ? Saving::DryRun : Saving::WithBackups);
    if (args.has("dry-run"))
        return;
    const StatusServices services = status_services(args, config.root);
    for (const PanelEntry& old : editor.dropped()) {
        services.disable(old);
        if (!services.live || !stop_panel(old))
            std::printf("%s is gone after the next reboot.\n", old.place().c_str());
    }
}

void undo_edits(const Args& args, BootConfig config) {
    // The card may have been set up in another model, which includes other files.
    config.model.clear();
    config = config.with({});
    BootEditor editor(config);
    editor.restore();
    editor.save(args.has("dry-run") ? Saving::DryRun : Saving::RemovingBackups);
}

/// The options that need no panel's name.
void maintain_boot_files(const Args& args, const BootConfig& config) {
    if (args.has("list")) {
        list_panels_set_up(config);
    } else if (args.has("remove")) {
        remove_panel(args, config);
    } else if (args.has("copy-overlays") && args.has("dry-run")) {
        for (const FileContent& overlay : boot_overlays(config))
            std::puts(overlay.path.c_str());
    } else if (args.has("copy-overlays")) {
        copy_overlays(config);
    } else {
        undo_edits(args, config);
        if (args.has("uninstall"))
            remove_overlays(config, args.has("dry-run"));
        else if (config.root.empty() && !args.has("dry-run") && !PanelDevice::all().empty())
            std::puts("The panels that are running now are gone after the next reboot.");
    }
}

Exit run_setup(const Args& args) {
    if (args.has("device"))
        throw UsageError("--device does not apply to setup, which takes --bus and --address");
    const size_t jobs = args.has("list") + args.has("remove") + args.has("undo") +
                        args.has("uninstall") + args.has("copy-overlays");
    if (jobs + !args.operands().empty() > 1)
        throw UsageError("give one of a panel's name, --list, --remove, --undo, --uninstall and "
                         "--copy-overlays");
    std::string root = args.value("root").value_or("");
    root.erase(root.find_last_not_of('/') + 1);

    const auto config = args.has("source") ? std::nullopt : BootConfig::read(root);
    if (!jobs)
        return config ? add_panel(args, *config, request_from(args))
                      : write_overlay_source(args, request_from(args), root);
    if (config)
        maintain_boot_files(args, *config);
    // The installer and its hooks use the other options on any machine.
    else if (args.has("list") || args.has("remove"))
        throw Error("there is no config.txt in " + root + "/boot/firmware or " + root + "/boot",
                    "'oledctl list' shows the panels that are running.");
    if (args.has("uninstall") && !args.has("dry-run")) {
        status_services(args, root).disable_all();
        // A service that has been lent its panel goes on using it.
        if (root.empty())
            forget_loans();
        remove_drop_ins(root);
    }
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
        "If a service has the bus open, offer to do 'oledctl keep' for it.\n"
        "NAME=VALUE is any parameter of the overlays. With no name, list the names.\n"
        "A BUS is i2c, spi, spi3 (3-wire), i2c-N, spiB.C, or gpio or gpioN (two pins).\n",
    .examples = "sudo oledctl setup ssd1306-128x64\n"
                "sudo oledctl setup waveshare-1.3-hat --status\n"
                "sudo oledctl setup sh1106-128x64 --address 0x3d --rotate 180 dim_ms=60000\n"
                "sudo oledctl setup ssd1306-128x32 --bus gpio3 --sda 5 --scl 6 --label side\n"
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
            {"console", 0, "on|off|auto", "whether the text console is on the panel"},
            {"status", 0, nullptr, "show the status screen from boot"},
            {"replace", 0, nullptr, "take the place of the panel that was set up first"},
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
