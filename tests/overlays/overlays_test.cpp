// SPDX-License-Identifier: GPL-2.0-only
// The overlays as `oledctl setup` loads them without a reboot, through the kernel's own code.
#include "release/firmware.hpp"
#include "support/test.hpp"

#include <unistd.h>

namespace pmoled::vm {
namespace {

/// An overlay that is in the kernel's tree for as long as this exists, unless it was refused.
struct Loaded {
    File file{"/sys/kernel/debug/overlay", O_WRONLY};
    int error;

    explicit Loaded(const std::string& blob)
        : error(write(file.fd(), blob.data(), blob.size()) < 0 ? errno : 0) {}
    Loaded(const std::string& bus, const std::string& parameters)
        : Loaded(firmware::for_kernel(read_file("/overlays/pmoled-" + bus + ".dtbo"), parameters)) {
    }
};

struct RunTimeOverlay : testing::Test {
    const Loaded buses{read_file("/overlays/buses.dtbo")};

    void SetUp() override { ASSERT_EQ(buses.error, 0); }

    static std::string property(const std::string& path) {
        const std::string file = "/sys/firmware/devicetree/base/" + path;
        return exists(file) ? read_file(file) : "absent";
    }

    /// Whether the panel's vcc-supply leads to a regulator that the kernel has made.
    static bool has_rail(const std::string& panel) {
        return eventually([&] {
            for (const auto& file : find_paths("/sys/class/regulator/*/of_node/phandle"))
                if (read_file(file) == property(panel + "/vcc-supply"))
                    return true;
            return false;
        });
    }
};

TEST_F(RunTimeOverlay, AnSpiPanelTakesThePlaceOfItsSpidev) {
    {
        const Loaded panel("spi", "panel=sh1106-128x64,cs=1,run_time");
        ASSERT_EQ(panel.error, 0);
        EXPECT_STREQ(property("spi0/status").c_str(), "okay");
        EXPECT_STREQ(property("spi0/display@1/compatible").c_str(), "pmoled,sh1106-128x64");
        EXPECT_STREQ(property("spi0/spidev@1/status").c_str(), "disabled");
        EXPECT_EQ(property("spi0/spidev@0/status"), "absent");
    }
    EXPECT_EQ(property("spi0/spidev@1/status"), "absent");
    EXPECT_EQ(property("spi0/display@1/compatible"), "absent");
}

TEST_F(RunTimeOverlay, EachPanelWithExtVccGetsItsRail) {
    const Loaded first("i2c", "ext_vcc,run_time"), second("i2c", "address=0x3d,ext_vcc,run_time");
    const Loaded third("spi", "ext_vcc,run_time"), fourth("spi", "cs=1,ext_vcc,run_time");
    for (const Loaded* panel : {&first, &second, &third, &fourth})
        ASSERT_EQ(panel->error, 0);
    for (const char* node :
         {"i2c1/display@3c", "i2c1/display@3d", "spi0/display@0", "spi0/display@1"})
        EXPECT_TRUE(has_rail(node)) << node;
}

// This is last, as the kernel keeps a part of a refused overlay, and then cannot remove the buses.
TEST_F(RunTimeOverlay, WithoutRunTimeTheKernelRefusesItAsAPiDoes) {
    EXPECT_EQ(Loaded("spi", "cs=1").error, EINVAL);
}

} // namespace
} // namespace pmoled::vm
