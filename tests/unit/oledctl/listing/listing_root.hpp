// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "unit/oledctl/setup/pi_root.hpp"

// Runs `oledctl setup --init` on a listing that the test writes.
class Listing : public PiRoot {
protected:
    Words with_listing(const std::string& text, Words words, const std::string& name = "oled.txt") {
        write("");
        put(name, text);
        words.insert(words.end(), {"--init", dir / name});
        return words;
    }

    // What follows the panel's name in config.txt.
    std::string parameters(const std::string& text, const Words& words = {panel},
                           const std::string& name = "oled.txt") {
        std::string lines = block_after(with_listing(text, words, name));
        for (size_t at = 0; (at = lines.find("\ndtparam=")) != lines.npos;)
            lines.replace(at, sizeof("\ndtparam=") - 1, ",");
        std::erase(lines, '\n');
        const size_t end = lines.find(',', lines.find("panel="));
        return end == lines.npos ? "" : lines.substr(end + 1);
    }

    // The message of a run that has to be refused, and to change nothing.
    std::string refused(const std::string& listing, const Words& words = {panel}) {
        EXPECT_EQ(setup(with_listing(listing, words)), 2) << listing.substr(0, 500) << out << err;
        EXPECT_EQ(text(), "");
        return err;
    }
};
