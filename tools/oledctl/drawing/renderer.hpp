// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/drawing/transcript.hpp"
#include "pmoled/draw.hpp"

#include <functional>

namespace pmoled {

struct TextOptions {
    TextStyle style;
    // Names or paths with commas between them: the main font, and then its fallbacks.
    std::optional<std::string> fonts = {};
    std::optional<int> height = {};
    // The user has said which end of too much text to keep, and needs no warning of it.
    bool accepts_overflow = false;
};

// Turns a transcript into a page, and reports once each thing that it cannot show as given.
class TextRenderer {
public:
    using Warn = std::function<void(const std::string&)>;

    TextRenderer(const TextOptions& options, Size size, Warn warn);
    TextPage render(const Transcript& transcript);

private:
    void report(const Transcript& transcript, const TextPage& page);
    void warn_once(const std::string& message);

    TextOptions options_;
    Size size_;
    Font font_;
    Warn warn_;
    bool warned_of_missing_ = false;
    bool warned_of_unclear_ = false;
    std::vector<std::string> warned_;
};

} // namespace pmoled
