// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/doctor/diagnosis.hpp"

#include "oledctl/setup/panel_entry.hpp"

#include <algorithm>
#include <cstring>

#include <fcntl.h>

namespace pmoled {

Diagnosis::Diagnosis(const std::string& name) {
    for (const PanelDevice& device : bus_devices())
        if (pmoled_panel_find(device.panel.c_str()) || !device.card.empty())
            panels_.push_back(device);
    read_log();

    check_overlay_lines(*this);
    check_kernels(*this);
    check_nodes_and_rivals(*this);
    bool named = name.empty();
    for (const PanelDevice& panel : panels_) {
        if (!name.empty() && !panel.is_called(name))
            continue;
        named = true;
        about(panel.device);
        ok(Link::Node, panel.panel + (panel.label.empty() ? "" : ", labelled " + panel.label));
        const bool loaded = check_module(*this, panel);
        if (!panel.card.empty())
            check_bound_panel(*this, panel);
        else if (panel.is_lent())
            explain_loan(*this, panel);
        else if (loaded)
            explain_unbound(*this, panel);
    }
    about("");
    if (!named)
        problem(Link::Node, "no panel is called '" + name + "'",
                "See their names:", "oledctl list");

    const std::vector<Finding> found = std::exchange(findings_, {});
    for (int link = 0; link <= static_cast<int>(Link::NextKernel); link++)
        for (const Finding& finding : found)
            if (finding.link == static_cast<Link>(link))
                findings_.push_back(finding);
}

void Diagnosis::read_log() {
    const Fd kmsg(open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    may_read_log_ = static_cast<bool>(kmsg);
    // Each read gives one "PRIORITY,...;TEXT\n...". EPIPE only says that older ones are gone.
    char record[8192];
    for (ssize_t size; (size = read(kmsg.get(), record, sizeof record - 1)) > 0 ||
                       (size < 0 && errno == EPIPE);) {
        record[std::max<ssize_t>(size, 0)] = '\0';
        const char* semicolon = std::strchr(record, ';');
        constexpr int debug_level = 7;
        if (!semicolon || std::atoi(record) >= debug_level)
            continue;
        const std::string text(semicolon + 1, std::strcspn(semicolon + 1, "\n"));
        for (const char* sign :
             {"pmoled", "ssd13", "sh110", "0x3c", "0x3d", "chipselect", "Loading of "}) {
            if (text_has(text, sign) && !text_has(text, "Modules linked in")) {
                log_.push_back(text);
                break;
            }
        }
    }
}

const Finding* Diagnosis::first_problem() const {
    for (const Finding& finding : findings_)
        if (finding.verdict == Verdict::Problem)
            return &finding;
    return nullptr;
}

void Diagnosis::add(Link link, Verdict verdict, const std::string& detail,
                    const std::string& advice, const std::string& command) {
    findings_.push_back({link, verdict, device_, detail, advice, command});
    // A system may come without these programs.
    for (const auto& [program, package] : {std::pair<std::string, std::string>{"fuser", "psmisc"},
                                           {"gpioinfo", "gpiod"},
                                           {"mokutil", "mokutil"},
                                           {"nano", "nano"}})
        if (command.starts_with("sudo " + program) && !exists("/usr/bin/" + program) &&
            exists("/usr/bin/apt"))
            findings_.back().command.insert(0, "sudo apt install " + package + " && ");
}

void Diagnosis::problem(Link link, const std::string& detail, const std::string& advice,
                        const std::string& command) {
    add(link, Verdict::Problem, detail, advice, command);
}

void Diagnosis::needs_root(Link link, const std::string& what) {
    add(link, Verdict::NotChecked, "only root may " + what, "", "sudo oledctl doctor");
}

bool text_has(const std::string& text, const std::string& part) {
    return text.find(part) != text.npos;
}

std::vector<PanelDevice> bus_devices() {
    std::vector<PanelDevice> devices;
    for (const char* pattern : {"/sys/bus/i2c/devices/*", "/sys/bus/spi/devices/*"})
        for (const std::string& sysfs : find_paths(pattern))
            if (exists(sysfs + "/modalias")) // which an I2C adapter lacks
                devices.push_back(PanelDevice::at(sysfs));
    return devices;
}

} // namespace pmoled
