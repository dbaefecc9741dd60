// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "common/panel_device.hpp"
#include "oledctl/cli/error.hpp"

#include <functional>

namespace pmoled {

/// Lends the panel to this process for as long as `work` runs. Another process holds the loan, so
/// the driver gets the panel back even if this one is killed. If the loan cannot begin or end,
/// that process says why, and its exit status is returned. If `work` throws or is killed, that
/// process runs `tidy_up` before the loan ends.
Exit during_loan(const PanelDevice& device, const std::function<void()>& work,
                 const std::function<void()>& tidy_up);

} // namespace pmoled
