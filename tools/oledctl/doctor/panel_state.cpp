// SPDX-License-Identifier: GPL-2.0-only
// A panel that the driver has: who may draw on it, who does, and whether it is lit.
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/console/follow.hpp"
#include "oledctl/console/move.hpp"
#include "oledctl/doctor/diagnosis.hpp"
#include "oledctl/system/driver_panel.hpp"
#include "oledctl/system/running_process.hpp"

#include <algorithm>

#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <xf86drm.h>

namespace pmoled {
namespace {

/// Such as "oledctl -d 1-003c power on".
std::string command_for(const Diagnosis& diagnosis, const PanelDevice& device, const char* words) {
    return "oledctl " + (diagnosis.panels().size() > 1 ? "-d " + device.device + " " : "") + words;
}

bool is_member(const std::string& user, gid_t wanted) {
    const passwd* account = getpwnam(user.c_str());
    gid_t groups[256];
    int count = std::size(groups);
    return account && getgrouplist(user.c_str(), account->pw_gid, groups, &count) >= 0 &&
           std::count(groups, groups + count, wanted);
}

/// Whether this process may open the card. Under sudo, the findings are for the user behind it.
bool check_permissions(Diagnosis& diagnosis, const PanelDevice& device) {
    struct stat node = {};
    if (stat(device.card.c_str(), &node) != 0) {
        diagnosis.problem(Link::Permissions, "there is no " + device.card,
                          "In a container, pass that device in. Otherwise:",
                          "sudo udevadm trigger --action=add --parent-match=" + device.sysfs);
        return false;
    }
    const bool may_open = access(device.card.c_str(), R_OK | W_OK) == 0;
    const char* sudo_user = geteuid() == 0 ? std::getenv("SUDO_USER") : nullptr;
    const passwd* self = getpwuid(getuid());
    const std::string user = sudo_user ? sudo_user : self ? self->pw_name : "this user";
    const bool member = is_member(user, node.st_gid);
    const bool open_to_group = node.st_gid != 0 && (node.st_mode & S_IWGRP);
    const group* owner = getgrgid(node.st_gid);
    const std::string group_name = owner ? owner->gr_name : std::to_string(node.st_gid);
    const Verdict denied = may_open ? Verdict::Note : Verdict::Problem;

    if (may_open && (!sudo_user || user == "root" || (member && open_to_group)))
        diagnosis.ok(Link::Permissions, user + " may use " + device.card);
    else if (!open_to_group)
        diagnosis.add(Link::Permissions, denied,
                      "only root may use " + device.card + ": 72-pmoled.rules has not been applied",
                      "If pmoled is installed, this applies it:",
                      "sudo udevadm trigger --action=add --parent-match=" + device.sysfs);
    else if (member)
        diagnosis.add(Link::Permissions, denied,
                      user + " joined the group " + group_name + " after logging in",
                      "Log out and in again, or:", "newgrp " + group_name);
    else
        diagnosis.add(Link::Permissions, denied,
                      user + " is not in the group " + group_name + ", which owns " + device.card,
                      "Join it, then log out and in again:",
                      "sudo usermod -aG " + group_name + " " + as_shell_word(user));
    return may_open;
}

/// The id of the process that is master of the card, or 0 if it cannot be seen.
int master_process(const std::string& card) {
    const std::string minor = card.substr(card.rfind("card") + 4);
    const auto clients = read_whole_file("/sys/kernel/debug/dri/" + minor + "/clients");
    for (const std::string& line : lines_of(clients.value_or(""))) {
        // The columns are a name of 20 characters, which may have spaces, id, minor and master.
        int pid = 0;
        char master = 0;
        if (line.size() > 20 && std::sscanf(&line[20], "%d %*d %c", &pid, &master) == 2 &&
            master == 'y')
            return pid;
    }
    // Without debugfs: the oldest other process that has it open.
    for (const RunningProcess& process : RunningProcess::all())
        if (process.has_open(card))
            return process.pid;
    return 0;
}

/// A program that draws is what a panel is for: a master is a fault only if it shows nothing, or
/// is one that takes every display.
void report_master(Diagnosis& diagnosis, const PanelDevice& device, bool dark) {
    const int pid = master_process(device.card);
    const std::string name = pid ? RunningProcess{pid}.name() : "";
    const std::string detail =
        (pid ? name + " (process " + std::to_string(pid) + ")" : "another user's program") +
        " is DRM master, so no other can draw";
    for (const char* desktop : {"Xorg", "gnome-shell", "kwin_wayland", "labwc", "sway", "wayfire",
                                "plymouthd", "systemd-logind"}) {
        if (name == desktop) {
            diagnosis.problem(Link::Master, detail,
                              "A desktop or the boot splash has taken the panel. console.md in the "
                              "manual says how to keep them off it.",
                              name == "plymouthd" ? "sudo plymouth quit" : "");
            return;
        }
    }
    diagnosis.add(Link::Master, dark ? Verdict::Problem : Verdict::Note,
                  detail + (dark ? ", and it shows nothing" : ""),
                  pid ? "To draw something else, stop it. This shows what it belongs to:"
                      : "This names it:",
                  pid ? "systemctl status " + std::to_string(pid) : "sudo oledctl doctor");
}

void check_console(Diagnosis& diagnosis, const PanelDevice& device, const DriverPanel& panel) {
    if (has_follower(device))
        diagnosis.ok(Link::Console, "the panel follows it, as was asked");
    else if (!has_console(panel))
        diagnosis.ok(Link::Console, "it is not on the panel");
    else if (last_console_choice(panel).place == ConsoleChoice::On)
        diagnosis.ok(Link::Console, "it is on the panel, as was asked");
    else
        diagnosis.add(Link::Console, Verdict::Note,
                      "it is on the panel, and each line that it prints wipes your picture",
                      "To keep it off:",
                      "sudo " + command_for(diagnosis, device, "console off") + " && sudo " +
                          command_for(diagnosis, device, "save"));
}

void check_power(Diagnosis& diagnosis, const PanelDevice& device, const DriverPanel& panel,
                 bool black) {
    const drm_pmoled_settings settings = panel.settings();
    const uint32_t state = panel.info().state;
    const auto oledctl = [&](const char* words) { return command_for(diagnosis, device, words); };
    if (!settings.power)
        diagnosis.problem(Link::Power, "the panel is switched off",
                          "Switch it on:", oledctl("power on"));
    else if (state & DRM_PMOLED_STATE_PATTERN)
        diagnosis.problem(Link::Power, "a test pattern hides the picture",
                          "Finish 'oledctl selftest', or end the program that this names:",
                          "sudo fuser -v " + device.card);
    else if ((state & DRM_PMOLED_STATE_IDLE_BLANK) && !settings.idle_blank_ms)
        diagnosis.add(Link::Power, Verdict::Note,
                      "it is blanked against burn-in, as the console has been idle for " +
                          format_period(DRM_PMOLED_CONSOLE_BLANK_MS) +
                          ", or for as long as consoleblank= says",
                      "Type on the console, or keep it lit:", oledctl("burn-in --blank off"));
    else if (state & DRM_PMOLED_STATE_IDLE_BLANK)
        diagnosis.problem(
            Link::Power,
            "it is blanked, as nothing new was drawn for " + format_period(settings.idle_blank_ms),
            "Draw something, or turn that protection off:", oledctl("burn-in --blank off"));
    else if (!(state & DRM_PMOLED_STATE_ON))
        diagnosis.add(Link::Power, Verdict::NotChecked, "it has not come up");
    else if (black)
        diagnosis.add(Link::Power, Verdict::Note, "it is on, and all of its picture is black",
                      "Draw something:", oledctl("testcard"));
    else if (settings.contrast < panel.info().default_contrast / 8)
        diagnosis.add(Link::Power, Verdict::Note,
                      "it is on, but faint: the contrast is " + std::to_string(settings.contrast),
                      "", oledctl("contrast default"));
    else
        diagnosis.ok(Link::Power,
                     "it is on, at contrast " + std::to_string(settings.contrast) +
                         (state & DRM_PMOLED_STATE_IDLE_DIM ? ", dimmed as idle" : ""));
}

void check_saved(Diagnosis& diagnosis, const PanelDevice& device) {
    const std::string path = saved_settings_path(device);
    try {
        const SavedSettings saved = SavedSettings::read(path);
        std::string list;
        for (const std::string& line : saved.lines())
            list += (list.empty() ? path + ": " : ", ") + line;
        const std::string& font = saved.console.font;
        if (saved.console.has_font() && font.starts_with('/') && !exists(font))
            throw Error(path + ": the console's font " + font + " is missing");
        diagnosis.ok(Link::Saved, list.empty() ? "nothing is saved" : list);
    } catch (const Error& error) {
        if (dynamic_cast<const AccessError*>(&error))
            return diagnosis.needs_root(Link::Saved, "read " + path);
        diagnosis.problem(Link::Saved, error.what(), "Correct the file, or write it anew:",
                          "sudo " + command_for(diagnosis, device, "save"));
    }
}

void report_blanking(Diagnosis& diagnosis, const PanelDevice& device) {
    // The status screen has the card open without being its master, and oledctl never blanks it.
    if (const int pid = master_process(device.card); pid && !RunningProcess{pid}.is_oledctl())
        report_master(diagnosis, device, true);
    diagnosis.problem(Link::Power, "a program or the console has blanked it",
                      "Drawing wakes it:", command_for(diagnosis, device, "testcard"));
}

/// False also if the picture may not be read.
bool is_black(Diagnosis& diagnosis, const DriverPanel& panel) {
    try {
        return panel.snapshot() == Bitmap(panel.size());
    } catch (const AccessError&) {
        diagnosis.needs_root(Link::Power, "see whether another user's picture is all black");
        return false;
    }
}

void check_open_panel(Diagnosis& diagnosis, const PanelDevice& device) {
    // The first to open a card becomes its master.
    const bool has_master = !drmIsMaster(open_device(device.card).get());
    const DriverPanel panel = DriverPanel(device.card);
    const auto& info = panel.info();
    const auto stats = panel.statistics();
    diagnosis.ok(Link::Probe, std::string("an ") + info.controller + " of " +
                                  size_text(info.width, info.height) + " at " + device.card + " " +
                                  panel.device().fb_path());
    check_bus(diagnosis, device, &info);
    if (stats.errors && !(info.state & DRM_PMOLED_STATE_LOST))
        diagnosis.add(Link::Bus, Verdict::Note,
                      "failed transfers since it was bound: " + std::to_string(stats.errors),
                      "If that number grows, shorten the wires or lower speed=.");

    const bool black = is_black(diagnosis, panel);
    if (has_master)
        report_master(diagnosis, device, black);
    else
        diagnosis.ok(Link::Master, "no program has the panel to itself");
    check_power(diagnosis, device, panel, black);
    try {
        check_console(diagnosis, device, panel);
    } catch (const Error& error) {
        diagnosis.add(Link::Console, Verdict::NotChecked, error.what());
    }
}

} // namespace

void check_bound_panel(Diagnosis& diagnosis, const PanelDevice& device) {
    check_saved(diagnosis, device);
    check_after_loans(diagnosis, device);
    check_other_writers(diagnosis, device);
    const bool may_open = check_permissions(diagnosis, device);
    const bool blanked = device.is_blanked();
    if (blanked)
        report_blanking(diagnosis, device);
    // Opening a blanked card and closing it again would unblank it.
    if (blanked || !may_open)
        return check_bus(diagnosis, device, nullptr);
    try {
        check_open_panel(diagnosis, device);
    } catch (const NoIoctlsError& error) {
        diagnosis.add(Link::Probe, Verdict::Note, error.what(), error.hint());
        check_bus(diagnosis, device, nullptr);
    } catch (const Error& error) {
        diagnosis.problem(Link::Probe, error.what(), error.hint());
    }
}

} // namespace pmoled
