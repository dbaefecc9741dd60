// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/system/ram_root.hpp"

#include "common/file.hpp"

#include <cstdio>

#include <linux/magic.h>
#include <sys/vfs.h>

namespace pmoled {

std::optional<Error> root_in_ram() {
    for (const std::string& line : lines_of(read_whole_file("/proc/self/mounts").value_or(""))) {
        // A container or a chroot may be an overlay too, but has another name for it.
        char upper[256] = "";
        if (const size_t at = line.find("upperdir=");
            line.starts_with("overlayroot / ") && at != line.npos)
            std::sscanf(&line[at], "upperdir=%255[^, ]", upper);
        if (struct statfs disk = {}; statfs(upper, &disk) == 0 && disk.f_type == TMPFS_MAGIC)
            return Error(
                "the root file system is overlaid in RAM, and loses changes at the next boot",
                "To switch that off on Raspberry Pi OS: sudo raspi-config nonint "
                "disable_overlayfs\n"
                "Elsewhere, take overlayroot= out of the kernel's command line, or out of\n"
                "/etc/overlayroot.conf under 'sudo overlayroot-chroot'. Then reboot.");
    }
    return {};
}

void require_lasting_root() {
    if (const auto error = root_in_ram())
        throw Error(*error);
}

} // namespace pmoled
