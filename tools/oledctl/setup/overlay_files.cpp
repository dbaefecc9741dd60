// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/overlay_files.hpp"

#include "libpmoled/error.hpp"
#include "libpmoled/file.hpp"
#include "oledctl/cli/replace_file.hpp"

#include <cstdio>

#include <sys/stat.h>

namespace pmoled {

std::vector<FileContent> boot_overlays(const BootConfig& config, const std::string& root) {
    const std::string program = real_path("/proc/self/exe");
    const std::string sources[] = {
        program.substr(0, program.rfind('/')) + "/../lib/pmoled/overlays/",
        root + "/usr/local/lib/pmoled/overlays/",
        root + "/usr/lib/pmoled/overlays/",
        config.overlay_prefix(),
    };
    std::vector<FileContent> overlays;
    for (const std::string name : {"pmoled-i2c.dtbo", "pmoled-spi.dtbo"}) {
        std::optional<std::string> content;
        for (const std::string& source : sources)
            if (!content)
                content = read_whole_file(source + name);
        if (!content)
            throw Error(Exit::Failure, "the overlay " + name + " is not installed",
                        "Install the driver: sudo make install, or the package pmoled-dkms.");
        for (const std::string& prefix : config.all_overlay_prefixes())
            overlays.push_back({prefix + name, *content});
    }
    return overlays;
}

void copy_overlays(const std::vector<FileContent>& overlays) {
    for (const FileContent& overlay : overlays) {
        if (read_whole_file(overlay.path) == overlay.text)
            continue;
        mkdir(overlay.path.substr(0, overlay.path.rfind('/')).c_str(), 0755);
        replace_file(overlay.path, overlay.text);
        std::printf("Wrote %s.\n", overlay.path.c_str());
    }
}

} // namespace pmoled
