// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/cli/command.hpp"

#include <span>

namespace pmoled {

/// The source of oledctl(1), made from the same tables as --help.
std::string man_page(std::span<const Command* const> commands);

} // namespace pmoled
