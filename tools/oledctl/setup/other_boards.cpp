// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/other_boards.hpp"

#include "oledctl/cli/ask.hpp"
#include "oledctl/setup/old_programs.hpp"
#include "oledctl/setup/overlay_source.hpp"
#include "oledctl/setup/panel_settings.hpp"

#include <cstdio>

namespace pmoled {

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
    const std::string stem = "pmoled-" + request.entry.panel();
    const std::string path = options.file.empty() ? stem + ".dts" : options.file;
    if (options.dry_run) {
        std::fputs(source.c_str(), stdout);
        return;
    }
    OldPrograms old_programs = OldPrograms::find(request.entry, options);
    if (options.live && TerminalDialogue::is_attended())
        old_programs.offer_to_keep();

    const auto lock = options.lock();
    check_plain_file(path);
    const auto old = read_whole_file(path);
    if (old && *old != source && options.file.empty())
        throw Error(path + " exists", "Remove it, or name a file with --file.");
    replace_file(path, source);
    std::printf("Wrote %s. Compile it:\n  dtc -@ -I dts -O dtb -o %s.dtbo %s\n"
                "and add that to your boot loader's overlays; on Armbian, armbian-add-overlay\n"
                "does both. Then reboot, and try: oledctl testcard\n",
                path.c_str(), stem.c_str(), path.c_str());
    old_programs.advise();
    PausedUnits paused;
    old_programs.keep(paused);
    arrange_saved_settings(request.entry, {}, use, root);
    if (use.status)
        options.status_services().enable(request.entry, {});
}

} // namespace pmoled
