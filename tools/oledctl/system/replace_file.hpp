// SPDX-License-Identifier: GPL-2.0-only
// Changes files so that a loss of power at any instant leaves each one whole, also on FAT.
#pragma once

#include <string>
#include <vector>

namespace pmoled {

struct FileContent {
    std::string path;
    std::string text;
    /// The file whose owner and mode it is to have, if not its own.
    std::string copy_of = {};
    /// Its mode, if there is no file to take it from.
    unsigned int new_mode = 0644;
};

/// Throws Error if something other than a plain file is there, or if a link or ".." leads out of
/// the directory `root`. The file need not exist.
void check_plain_file(const std::string& path, const std::string& root = "");

/// Gives the files their content in this order, and only if the disk has room for all. A link is
/// followed, and a file that exists keeps its owner and mode. Throws Error.
void replace_files(const std::vector<FileContent>& files, const std::string& root = "");

inline void replace_file(const std::string& path, const std::string& text) {
    replace_files({{path, text}});
}

/// Writes a command's result to a path that the user chose, which may also be a pipe or a device.
/// A new file obeys the umask. On a full disk, an old one stays as it is. Throws Error.
void write_output_file(const std::string& path, const std::string& bytes);

/// Makes those that are missing, for everyone to read. A failure shows when the file is written.
void make_parent_directories(const std::string& path);

/// Throws Error.
void rename_file(const std::string& from, const std::string& to);

/// Adds `suffix` to a file's name, and a number if that is taken. Returns the new path.
std::string set_aside(const std::string& path, const std::string& suffix);

/// The pattern for find_paths() that matches only this path.
std::string as_pattern(const std::string& path);

/// Removes the temporary files that a loss of power left beside this one. Throws Error.
void remove_unfinished(const std::string& path);

/// Removes those and the file, and returns whether it was there. Throws Error.
bool remove_file(const std::string& path);

} // namespace pmoled
