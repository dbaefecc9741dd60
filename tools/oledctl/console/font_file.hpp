// SPDX-License-Identifier: GPL-2.0-only
// Finding a console font, and reading it in whichever format it has.
#pragma once

#include "oledctl/console/font.hpp"

namespace pmoled {

/// Parses a PSF, PCF or BDF font. An Error names the file as `name`.
ConsoleFont parse_console_font(std::string_view bytes, const std::string& name);

/// Whether the name is one such as "5x8", and so not that of a file.
bool is_font_size(const std::string& name);

/// The font of that size, or the one in that file, which may be gzipped. It has all of its
/// characters, which may be more than the console takes.
ConsoleFont load_console_font(const std::string& name);

} // namespace pmoled
