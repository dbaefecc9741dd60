// SPDX-License-Identifier: GPL-2.0-only
// A root file system that is overlaid in RAM, as raspi-config and overlayroot can make it, takes
// every write and forgets it at the next boot. packaging/dkms-modules has the installer's check.
#pragma once

#include <pmoled/error.hpp>

#include <optional>

namespace pmoled {

/// If the root is overlaid so, an Error that says that, with how to switch it off as its hint.
std::optional<Error> root_in_ram();

/// Throws that Error.
void require_lasting_root();

} // namespace pmoled
