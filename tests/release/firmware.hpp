// SPDX-License-Identifier: GPL-2.0-only
// What a Raspberry Pi's firmware makes of a dtoverlay= line. Debian lacks its dtmerge.
#pragma once

#include <map>
#include <string>

namespace pmoled::firmware {

using Properties = std::map<std::string, std::string>; // the bytes of each

struct Placed {
    std::string target; // the label or the alias of the bus
    Properties bus;
    Properties panel;
};

// `parameters` is what follows the overlay's name on the line, such as "rotate=180,mirror_x".
// Throws std::runtime_error for one that the overlay does not take.
Placed apply(std::string dtbo, const std::string& parameters);

// The overlay that the dtoverlay command hands to the kernel, but for a tree in which each bus is
// at the top, under its alias.
std::string for_kernel(std::string dtbo, const std::string& parameters);

} // namespace pmoled::firmware
