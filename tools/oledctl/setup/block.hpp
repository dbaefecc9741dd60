// SPDX-License-Identifier: GPL-2.0-only
// pmoled's marked block in the text of a config.txt. Every other byte is left alone.
#pragma once

#include "oledctl/setup/boot_config.hpp"

#include <set>

namespace pmoled {

// Each throws Error if the file could be damaged: its marks do not pair up, or it is no text.

/// Replaces the block where it stands, or adds it at the end.
void set_block(FileContent& file, const std::vector<std::string>& lines);

/// Leaves the file as it was before it had a block, with whatever was added since.
void remove_block(FileContent& file);

/// Moves each line of the block that is not one of `ours` out of it, under the same filters: above
/// it if the line is before `first_panel`, and else below. Lines count from 1.
void move_out_of_block(FileContent& file, const std::set<int>& ours, int first_panel);

/// Puts `mark` before these lines, which count from 1.
void comment_out(FileContent& file, const std::set<int>& lines, std::string_view mark);

/// Takes `mark` off every line that starts with it.
void uncomment(FileContent& file, std::string_view mark);

} // namespace pmoled
