// SPDX-License-Identifier: GPL-2.0-only
#include "common/file.hpp"

#include <gtest/gtest.h>

namespace pmoled {
namespace {

TEST(Paths, EveryPathHasADirectory) {
    EXPECT_EQ(directory_of("/boot/firmware/config.txt"), "/boot/firmware");
    EXPECT_EQ(directory_of("/boot/overlays/"), "/boot/overlays");
    EXPECT_EQ(directory_of("/config.txt"), "/");
    EXPECT_EQ(directory_of("/"), "/");
    EXPECT_EQ(directory_of("config.txt"), ".");
}

TEST(Text, BlanksGoFromTheEndsOnly) {
    EXPECT_EQ(without_blanks(" \ta b\r"), "a b");
    EXPECT_EQ(without_blanks(" \t"), "");
}

} // namespace
} // namespace pmoled
