// SPDX-License-Identifier: GPL-2.0-only
// Whether the modules are built for this kernel and the next, and are loaded.
#include "common/process.hpp"
#include "flavour_pattern.hpp"
#include "oledctl/doctor/diagnosis.hpp"
#include "oledctl/system/ram_root.hpp"
#include "oledctl/system/variables.hpp"

#include <cstring>
#include <ctime>
#include <map>

#include <regex.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <sys/utsname.h>

namespace pmoled {
namespace {

/// The flavour of "6.12.47+rpt-rpi-v8" and "6.1.0-rpi7-rpi-v8" is "rpi-v8".
std::string kernel_flavour(const std::string& release) {
    regex_t pattern;
    if (regcomp(&pattern, before_flavour, REG_EXTENDED) != 0)
        throw Error("cannot compile the pattern for a kernel's flavour");
    regmatch_t start{};
    const bool found = regexec(&pattern, release.c_str(), 1, &start, 0) == 0;
    regfree(&pattern);
    return release.substr(found ? start.rm_eo : 0);
}

/// The newest kernel of the running one's flavour. A removed kernel's folder may be left, but
/// without kernel/ in it.
std::string next_kernel(const std::string& running) {
    std::string next = running;
    for (const std::string& directory : find_paths("/lib/modules/*")) {
        const std::string release = base_name(directory);
        if (exists(directory + "/kernel") && kernel_flavour(release) == kernel_flavour(running) &&
            strverscmp(release.c_str(), next.c_str()) > 0)
            next = release;
    }
    return next;
}

bool has_modules(const std::string& release) {
    for (const char* index : {"/modules.dep", "/modules.builtin"})
        if (text_has(read_whole_file("/lib/modules/" + release + index).value_or(""), "pmoled.ko"))
            return true;
    return false;
}

bool is_package_installed(const std::string& package) {
    return exists("/var/lib/dpkg/info/" + package + ".md5sums") ||
           !find_paths("/var/lib/dpkg/info/" + package + ":*.md5sums").empty();
}

/// On Armbian, the newest version of this package is for a newer kernel than the installed one.
std::string flavour_headers(const std::string& flavour) {
    const ToolResult version =
        run_tool({"dpkg-query", "-W", "-f", "=${Version}", "linux-image-" + flavour});
    return "linux-headers-" + flavour +
           (version.ok && exists("/etc/armbian-release") ? version.output : "");
}

/// Armbian has one package for all of a flavour's kernels. packaging/headers.sh knows that too.
std::string after_installing_headers(const std::string& release, const std::string& command) {
    const std::string flavour = kernel_flavour(release);
    const bool shared =
        !is_package_installed("linux-image-" + release) &&
        (is_package_installed("linux-image-" + flavour) || exists("/etc/armbian-release"));
    const std::string package = shared ? flavour_headers(flavour) : "linux-headers-" + release;
    return (exists("/usr/bin/apt") ? "sudo apt install " + package + " && " : "") + command;
}

void check_kernel(Diagnosis& diagnosis, Link link, const std::string& release) {
    const std::string name =
        "Linux " + release + (link == Link::NextKernel ? ", which boots next," : "");
    const std::string lacks = name + " has no pmoled modules: ";
    const bool headers = exists("/lib/modules/" + release + "/build/Makefile");
    const bool in_dkms = !find_paths("/var/lib/dkms/pmoled/*/source/dkms.conf").empty();
    const std::string build = "sudo dkms autoinstall -k " + release;
    std::string failed_log;
    for (const std::string& log : find_paths("/var/lib/dkms/pmoled/*/build/make.log"))
        if (text_has(read_line(log), release))
            failed_log = log;

    if (has_modules(release))
        diagnosis.ok(link, name + " has the modules (" + (in_dkms ? "DKMS" : "no DKMS") +
                               (headers ? ", headers)" : ", no headers)"));
    else if (link == Link::Kernel && exists("/sys/module/pmoled"))
        diagnosis.add(link, Verdict::Note, "the modules are loaded, but not installed for " + name,
                      "To have them after a reboot, run in pmoled's folder:", "sudo make install");
    else if (sizeof(void*) == 4 && text_has(release, "-v8"))
        diagnosis.problem(link, lacks + "a 32-bit system cannot build for this 64-bit kernel",
                          "Use the 64-bit system. Read kernels.md in the manual before you change "
                          "kernels: with the wrong one, a Pi does not start.");
    else if (!in_dkms)
        diagnosis.problem(link, lacks + "DKMS does not have their source",
                          "Install pmoled-dkms, or run in pmoled's folder:", "sudo make install");
    else if (!headers)
        diagnosis.problem(
            link, lacks + "its headers are not installed",
            "Install them, and build the modules:", after_installing_headers(release, build));
    else if (!failed_log.empty())
        diagnosis.problem(link, lacks + "the build failed; see " + failed_log,
                          "Put that log in a bug report. To try again:", build);
    else
        diagnosis.problem(link, lacks + "DKMS has not built them", "Build them:", build);
}

/// The fields of the module that modprobe would load; none if there is no such module.
std::map<std::string, std::string> installed_module(const std::string& module) {
    // An ordinary user's PATH lacks /sbin.
    const char* modinfo = exists("/sbin/modinfo") ? "/sbin/modinfo" : "modinfo";
    std::map<std::string, std::string> fields;
    char name[32], value[512];
    for (const std::string& line : lines_of(run_tool({modinfo, module}).output))
        if (std::sscanf(line.c_str(), "%31[a-z]: %511s", name, value) == 2)
            fields[name] = value;
    return fields;
}

bool was_there_at_boot(const std::string& path) {
    struct stat file = {};
    struct sysinfo system = {};
    return stat(path.c_str(), &file) == 0 && sysinfo(&system) == 0 &&
           file.st_ctime < std::time(nullptr) - static_cast<time_t>(system.uptime);
}

/// Reports the first module that was loaded from another file than the installed one. A srcversion
/// is a checksum of the source.
void check_loaded_is_installed(Diagnosis& diagnosis, const std::string& release) {
    for (const std::string module : {"pmoled", "pmoled_i2c", "pmoled_spi"}) {
        const std::string sysfs = "/sys/module/" + module;
        if (!exists(sysfs + "/initstate")) // not loaded, or built into the kernel
            continue;
        auto fields = installed_module(module);
        if (!fields.contains("filename") ||
            (read_line(sysfs + "/version") == fields["version"] &&
             read_line(sysfs + "/srcversion") == fields["srcversion"]))
            continue;
        const std::string detail = "the loaded " + module + " is not the installed one, which is " +
                                   fields["version"] + " (source " + fields["srcversion"] + ")";
        if (exists("/boot/initrd.img-" + release) && was_there_at_boot(fields["filename"]))
            return diagnosis.problem(
                Link::Module, detail,
                "The initramfs has the old one. Rebuild it, with the power on throughout and room "
                "on the boot partition. Reboot only if that succeeds:",
                "sudo update-initramfs -u -k " + release + " && sync");
        return diagnosis.problem(Link::Module, detail,
                                 "Reboot to load it. If this is still so afterwards, the "
                                 "initramfs has the old one, and doctor says how to rebuild it.",
                                 "sudo reboot");
    }
}

/// The file of modprobe's that has a "blacklist" line for the module, or empty.
std::string blacklisting_file(const std::string& bus) {
    for (const std::string& file : find_paths("/etc/modprobe.d/*.conf")) {
        for (const std::string& line : lines_of(read_whole_file(file).value_or(""))) {
            char name[64];
            if (std::sscanf(line.c_str(), " blacklist %63s", name) == 1 &&
                (name == "pmoled-" + bus || name == "pmoled_" + bus))
                return file;
        }
    }
    return "";
}

/// The certificate of the key that DKMS signs modules with.
std::string dkms_certificate() {
    for (const char* files : {"/etc/dkms/framework.conf.d/*.conf", "/etc/dkms/framework.conf"})
        if (std::string chosen = variable_in(files, "mok_certificate"); !chosen.empty())
            return chosen;
    const bool ubuntu = variable_in("/etc/os-release", "ID") == "ubuntu" ||
                        variable_in("/etc/os-release", "ID_LIKE").starts_with("ubuntu");
    return ubuntu ? "/var/lib/shim-signed/mok/MOK.der" : "/var/lib/dkms/mok.pub";
}

void advise_enrolling_key(Diagnosis& diagnosis, const std::string& detail) {
    diagnosis.problem(Link::Module, detail,
                      "With Secure Boot, enrol the key that DKMS signs with. Then reboot, with a "
                      "monitor and a keyboard, and choose 'Enroll MOK':",
                      "sudo mokutil --import " + as_shell_word(dkms_certificate()));
}

bool secure_boot_lacks_key() {
    const std::string state = run_tool({"mokutil", "--sb-state"}).output;
    return text_has(state, "SecureBoot enabled") && !text_has(state, "disabled") &&
           text_has(run_tool({"mokutil", "--test-key", dkms_certificate()}).output, "not enrolled");
}

} // namespace

void check_kernels(Diagnosis& diagnosis) {
    utsname system{};
    uname(&system);
    if (const auto overlaid = root_in_ram())
        diagnosis.add(Link::Kernel, Verdict::Note, overlaid->what(), overlaid->hint());
    check_kernel(diagnosis, Link::Kernel, system.release);
    if (!exists("/sys/module/pmoled") && secure_boot_lacks_key())
        advise_enrolling_key(diagnosis, "Secure Boot is on, and does not know DKMS's key");
    check_loaded_is_installed(diagnosis, system.release);
    if (const std::string next = next_kernel(system.release); next != system.release)
        check_kernel(diagnosis, Link::NextKernel, next);

    const std::string flavour = kernel_flavour(system.release);
    if (is_package_installed("linux-image-" + flavour) &&
        !is_package_installed("linux-headers-" + flavour))
        diagnosis.add(Link::NextKernel, Verdict::Note,
                      "an upgrade will bring a kernel without its headers, and so without pmoled",
                      "", "sudo apt install " + flavour_headers(flavour));
}

bool check_module(Diagnosis& diagnosis, const PanelDevice& panel) {
    const std::string bus = base_name(real_path(panel.sysfs + "/subsystem"));
    const std::string module = "pmoled-" + bus;
    if (exists("/sys/bus/" + bus + "/drivers/" + module)) {
        diagnosis.ok(Link::Module, module + " is loaded");
        return true;
    }

    std::string refusal;
    for (const std::string& line : diagnosis.log())
        if (text_has(line, "Loading of ") ||
            (line.starts_with("pmoled") && text_has(line, "symbol")))
            refusal = line;
    const std::string load = "sudo modprobe " + module;
    if (const std::string file = blacklisting_file(bus); !file.empty())
        diagnosis.problem(Link::Module, module + " is blacklisted in " + file,
                          "Remove that line, and load the module:",
                          "sudo nano " + as_shell_word(file) + " && " + load);
    else if (text_has(refusal, "Loading of "))
        advise_enrolling_key(diagnosis, module + " is not loaded; the kernel says: " + refusal);
    else if (!refusal.empty())
        diagnosis.problem(Link::Module, module + " does not fit this kernel: " + refusal,
                          "Build it anew, in pmoled's folder:", "sudo make install");
    else
        diagnosis.problem(Link::Module, module + " is not loaded", "Load it:", load);
    return false;
}

} // namespace pmoled
