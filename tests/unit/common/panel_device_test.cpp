// SPDX-License-Identifier: GPL-2.0-only
#include "common/panel_device.hpp"

#include <gtest/gtest.h>

namespace pmoled {
namespace {

TEST(DeviceName, GivesTheBusAndTheAddress) {
    const auto place = I2cPlace::of_device("22-003d");
    ASSERT_TRUE(place);
    EXPECT_EQ(place->bus, 22U);
    EXPECT_EQ(place->address, 0x3dU);
    EXPECT_EQ((I2cPlace{0, 0x08}.device()), "0-0008");
    EXPECT_EQ(bus_node("22-003d"), "/dev/i2c-22");
    EXPECT_EQ(bus_node("spi10.1"), "/dev/spidev10.1");
}

TEST(DeviceName, CountsOnlyAsTheKernelWritesIt) {
    for (const char* name : {"", "1", "1-3c", "1-003C", "01-003c", "1-003c/..", "i2c-1", "spi",
                             "spi0", "spi0.01", "spi0.0/..", "front"}) {
        EXPECT_FALSE(I2cPlace::of_device(name)) << name;
        EXPECT_EQ(bus_node(name), "") << name;
    }
}

} // namespace
} // namespace pmoled
