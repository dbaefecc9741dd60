// SPDX-License-Identifier: GPL-2.0-only
// Which characters a font shows, and what takes the place of those that it lacks.
#pragma once

#include "oledctl/console/font.hpp"

namespace pmoled {

/// The characters that look most like this one, best first: 'e' for 'é', or '─' for '═'.
std::u32string stand_ins(char32_t character);

/// A font of up to 256 glyphs as it is. Of a larger one, the 512 that matter most, with ASCII in
/// its usual places. The characters that find no room get a stand-in.
ConsoleFont fitted_to_console(const ConsoleFont& font);

} // namespace pmoled
