// SPDX-License-Identifier: GPL-2.0-only
// X11's two formats of bitmap fonts. FreeType reads them too, but a minimal oledctl has none.
#pragma once

#include "oledctl/console/font.hpp"

namespace pmoled {

/// The cell is as wide as the widest ASCII character, and wider characters are left out. An Error
/// names the file as `name`.
ConsoleFont parse_pcf(std::string_view bytes, const std::string& name);
ConsoleFont parse_bdf(std::string_view text, const std::string& name);

} // namespace pmoled
