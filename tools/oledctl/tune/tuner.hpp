// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "oledctl/drive/drive.hpp"
#include "oledctl/probe/trial.hpp"
#include "pmoled/pmoled.hpp"

#include <set>

namespace pmoled::tune {

/// The names of overlay parameters.
using Names = std::set<std::string>;

/// The settings after words such as "clock=0xf0 mirror_x", which are read as "oledctl setup" reads
/// them. Throws a usage error for a value that the driver would refuse, or one that is not tuned.
/// The parameters that the words set are added to `named`.
pmoled_config with_parameters(const pmoled_config& config, const std::vector<std::string>& words,
                              Names& named);

/// Switches off a chip that tuning has left in any state, and undoes what the driver would not.
void switch_off_abandoned(Port& port, pmoled_panel panel);

/// Shows a test card on a chip that no driver has, under settings that change.
class Tuner {
public:
    /// Lights the panel. `config` follows each change that reaches the chip, and so is up to date
    /// however the tuning ends. The card has the size of the picture that programs draw.
    Tuner(Port& port, pmoled_config& config, Bitmap card);

    const pmoled_config& config() const { return config_; }
    void change(const pmoled_config& wanted);
    /// Such as "about 88 frames a second".
    std::string frame_rate_text() const;

    void switch_off() { trial_.undo(); }
    void switch_on() { trial_.light(frame_for(config_)); }

private:
    std::vector<uint8_t> frame_for(const pmoled_config& config) const;

    pmoled_config& config_;
    Bitmap card_;
    Trial trial_;
};

} // namespace pmoled::tune
