// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/other_boards.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/setup/old_programs.hpp"
#include "oledctl/setup/overlay_source.hpp"
#include "oledctl/setup/panel_settings.hpp"

#include <cstdio>

namespace pmoled {
namespace {

/// The overlay switches a bus on, but can give it neither pins nor a number.
void check_bus(const Request& request, const PanelUse& use, const DeviceTree& tree) {
    const PanelEntry& entry = request.entry;
    const std::string bus = bus_node_for(request, tree);
    const bool is_off = !tree.at(bus).is_enabled();
    if (use.console && !entry.has("label") &&
        (entry.has("i2c_path") || (is_off && tree.resolve(entry.bus()) != bus)))
        throw UsageError("--console needs --label here, as this bus has no fixed number");
    if (is_off && !tree.at(bus).has("pinctrl-0"))
        warn(bus + " has no pins in the device tree, so the panel may stay dark until your\n" +
             "system's own overlay for that bus is on too. On Armbian, see armbian-config.");
}

} // namespace

void write_overlay_source(const SetupOptions& options, const Request& request,
                          const PanelUse& use) {
    const std::string& root = options.root;
    const DeviceTree tree(root);
    if (!tree.exists())
        throw Error("there is no config.txt in " + root + "/boot/firmware or " + root +
                        "/boot, and no device tree",
                    "On a PC, name the panel to its adapter, here i2c-7:\n  echo " +
                        request.entry.panel() +
                        " 0x3c | sudo tee /sys/bus/i2c/devices/i2c-7/new_device");
    const std::string source = overlay_source(request, tree);
    request.check_label();
    check_settings_file(request.entry, use, root);
    check_bus(request, use, tree);
    const std::string stem = "pmoled-" + request.entry.panel();
    const std::string path = options.file.empty() ? stem + ".dts" : options.file;
    if (options.dry_run) {
        std::fputs(source.c_str(), stdout);
        return;
    }
    OldPrograms old_programs = OldPrograms::find(request.entry, options);
    if (options.live && !options.ask_less && TerminalDialogue::is_attended())
        old_programs.offer_to_keep();

    const auto lock = options.lock();
    check_plain_file(path);
    const auto old = read_whole_file(path);
    if (old && *old != source && options.file.empty())
        throw Error(path + " exists", "Remove it, or name a file with --file.");
    replace_file(path, source);
    const std::string compile = exists(root + "/usr/sbin/armbian-add-overlay")
                                    ? "sudo armbian-add-overlay "
                                    : "dtc -@ -I dts -O dtb -o " + stem + ".dtbo ";
    std::printf("Wrote %s. Compile it, for your boot loader's overlays:\n  %s\n"
                "Once it is among those, reboot, and try: oledctl testcard\n",
                path.c_str(), (compile + as_shell_word(path)).c_str());
    old_programs.advise();
    PausedUnits paused;
    old_programs.keep(paused);
    arrange_saved_settings(request.entry, {}, use, root);
    if (use.status)
        options.status_services().enable(request.entry, {});
}

} // namespace pmoled
