// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/overlay_files.hpp"

#include "common/file.hpp"
#include "oledctl/cli/error.hpp"

#include <algorithm>
#include <cstdio>

#include <fcntl.h>
#include <sys/stat.h>

namespace pmoled {
namespace {

constexpr const char* overlay_names[] = {"pmoled-i2c.dtbo", "pmoled-spi.dtbo"};

} // namespace

std::vector<FileContent> boot_overlays(const BootConfig& config) {
    const std::string program = real_path("/proc/self/exe");
    const std::string sources[] = {
        directory_of(program) + "/../lib/pmoled/overlays/",
        config.root + "/usr/local/lib/pmoled/overlays/",
        config.root + "/usr/lib/pmoled/overlays/",
        config.overlay_prefix(),
    };
    std::vector<FileContent> overlays;
    for (const std::string name : overlay_names) {
        for (const std::string& prefix : config.all_overlay_prefixes())
            check_plain_file(prefix + name, config.root);
        std::optional<std::string> content;
        for (const std::string& source : sources)
            if (!content)
                content = read_whole_file(source + name);
        if (!content)
            throw Error("the overlay " + name + " is not installed",
                        "Install the driver: sudo make install, or the package pmoled-dkms.");
        for (const std::string& prefix : config.all_overlay_prefixes())
            overlays.push_back({prefix + name, *content});
    }
    return overlays;
}

void copy_overlays(const BootConfig& config) {
    std::vector<FileContent> overlays = boot_overlays(config);
    std::erase_if(overlays,
                  [](const FileContent& file) { return read_whole_file(file.path) == file.text; });
    for (const FileContent& overlay : overlays)
        if (mkdir(directory_of(overlay.path).c_str(), 0755) == 0)
            syncfs(Fd(open(config.directory.c_str(), O_RDONLY | O_CLOEXEC)).get());
    replace_files(overlays, config.root);
    for (const FileContent& overlay : overlays)
        std::printf("Wrote %s.\n", overlay.path.c_str());
}

void remove_overlays(const BootConfig& config, bool dry_run) {
    // Ubuntu keeps a folder for each kernel, and config.txt does not name the older ones.
    std::vector<std::string> prefixes = config.all_overlay_prefixes();
    for (const char* folders : {"/overlays/", "/*/overlays/"})
        for (const std::string& folder : find_paths(as_pattern(config.directory) + folders))
            if (std::find(prefixes.begin(), prefixes.end(), folder) == prefixes.end())
                prefixes.push_back(folder);
    for (const std::string& prefix : prefixes) {
        for (const char* name : overlay_names) {
            const std::string path = prefix + name;
            check_plain_file(path, config.root);
            if (dry_run ? !real_path(path).empty() : remove_file(path))
                std::printf("%s %s.\n", dry_run ? "Would remove" : "Removed", path.c_str());
        }
        // This fails unless copy_overlays() made the folder, which is then empty.
        if (!dry_run)
            rmdir(directory_of(prefix).c_str());
    }
}

} // namespace pmoled
