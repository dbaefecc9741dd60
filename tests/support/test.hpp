// SPDX-License-Identifier: GPL-2.0-only
// All that a system test includes. Its main() fails a test during which the kernel warned or a
// strict board saw a violation, and ends the run if a test hangs.
#pragma once

#include "support/console.hpp"
#include "support/kms.hpp"
#include "vm/board.hpp"
#include "vm/process.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace pmoled::vm {

// Each is for EXPECT_TRUE(). A failure maps the difference, and saves both pictures for the host.
testing::AssertionResult same_picture(const Picture& actual, const Picture& expected);
testing::AssertionResult shows_now(Board& board, const Picture& expected);
testing::AssertionResult shows(Board& board, const Picture& expected, Duration limit = patience);

// Saves /out/SUITE.TEST-N-LABEL.png, which the host finds under build/. Returns the file's name.
std::string save_picture(const Picture& picture, const std::string& label);

// Gives the present test that long from now, in place of five minutes.
void allow_time(std::chrono::seconds limit);

// For the names of parameterised tests, which may have only letters, digits and underscores.
std::string test_name(std::string text);

} // namespace pmoled::vm
