// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/listing/commands.hpp"

namespace pmoled::listing {

struct Translation {
    /// What has to be added to the given parameters.
    std::vector<Parameter> parameters;
    /// What the listing leaves open, or expects of the board.
    std::vector<std::string> notes;
};

/// The parameters with which the driver does what the listing does. Throws a usage error if the
/// listing's geometry does not fit the panel.
Translation translate(const Decoded& decoded, const PanelEntry& given);

} // namespace pmoled::listing
