// SPDX-License-Identifier: GPL-2.0-only
// What `oledctl setup` makes of the other devices and buses of a machine.
#include "pi_root.hpp"

namespace {

using testing::AllOf;
using testing::HasSubstr;

class Neighbours : public PiRoot {
protected:
    std::string warnings_for(const std::string& settings, const std::string& present) {
        write(present);
        EXPECT_EQ(setup({panel, settings}), 0) << err;
        EXPECT_THAT(text(), testing::StartsWith(present));
        return err;
    }
    std::string refusal_of(const std::string& settings, const std::string& present) {
        write(present);
        return refusal({panel, settings});
    }
};

TEST_F(Neighbours, ASpeedThatDisturbsAnotherLineNamesIt) {
    for (const auto& [settings, present] :
         {std::pair{"speed=400k", "dtoverlay=i2c-rtc,ds1307\n"},
          {"speed=101k", "dtoverlay=i2c-rtc\ndtparam=ds1307\n"},
          {"speed=400k", "dtoverlay=pcf857x,pcf8574,addr=0x27\n"},
          {"speed=1M", "dtoverlay=i2c-sensor,bmp280\n"},
          {"speed=400k,bus=3", "dtoverlay=i2c-rtc,ds1307,i2c3\n"},
          {"speed=400k", "dtparam=i2c_arm=on,i2c_arm_baudrate=10000\n"},
          {"speed=400k,bus=3", "dtoverlay=i2c3,baudrate=50000\n"},
          {"speed=400k", "dtoverlay=pmoled-i2c,address=0x3d,speed=100000\n"}})
        EXPECT_THAT(warnings_for(settings, present),
                    AllOf(HasSubstr("speed= is the clock of all"), HasSubstr(boot() + ":1 ")))
            << present;
    for (const auto& [settings, present] :
         {std::pair{"speed=100k", "dtoverlay=i2c-rtc,ds1307\n"},
          {"rotate=90", "dtoverlay=i2c-rtc,ds1307\n"},
          {"speed=400k", "dtoverlay=i2c-rtc,ds3231\n"},
          {"speed=400k", "dtoverlay=i2c-rtc,ds1307,i2c_csi_dsi\n"},
          {"speed=400k", "[none]\ndtoverlay=i2c-rtc,ds1307\n"},
          {"speed=400k", "dtparam=i2c_arm_baudrate=400000\n"},
          {"speed=8M,bus=spi", "dtoverlay=i2c-rtc,ds1307\n"}})
        EXPECT_EQ(warnings_for(settings, present), "") << present;
}

TEST_F(Neighbours, AnotherDevicesPlaceAndPinsAreRefused) {
    for (const auto& [settings, present] : {std::pair{"", "dtoverlay=pcf857x,pcf8574a,addr=0x3c\n"},
                                            {"bus=spi", "dtoverlay=mcp2515-can0\n"},
                                            {"bus=spi0.1", "dtoverlay=w5500,cs=1\n"},
                                            {"bus=spi", "dtoverlay=mcp3008,spi0-0-present\n"}})
        EXPECT_THAT(refusal_of(settings, present), HasSubstr(":1 puts another device at"));
    EXPECT_EQ(warnings_for("bus=spi0.1", "dtoverlay=mcp3008,spi0-0-present\n"), "");
    EXPECT_THAT(refusal_of("reset=2,bus=spi", "dtoverlay=i2c-rtc,ds3231\n"),
                HasSubstr("SDA of i2c1"));
    EXPECT_THAT(refusal_of("bus=spi", "dtoverlay=i2c-rtc-gpio,ds3231\n"),
                HasSubstr("i2c-rtc-gpio"));
    // Their chips drive the pins that a panel on SPI has by default.
    for (const std::string overlay : {"mcp2515-can0", "w5500", "sc16is752-i2c"})
        EXPECT_THAT(refusal_of("bus=spi0.1", "dtoverlay=" + overlay + "\n"),
                    HasSubstr("the pin of " + overlay));
    EXPECT_THAT(refusal_of("", "dtoverlay=w1-gpio,gpiopin=2\n"), HasSubstr("w1-gpio"));
}

TEST_F(Neighbours, CommonLinesThatLeaveThePanelAloneAreTakenInSilence) {
    put_tree("model", "Raspberry Pi 4 Model B Rev 1.4");
    put("boot/firmware/extra.txt", "dtoverlay=i2c-rtc,pcf85063a,i2c_csi_dsi\n");
    for (const char* present :
         {"dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n[cm5]\ndtoverlay=dwc2,dr_mode=host\n[all]\n",
          "dtoverlay=hifiberry-dacplus\ndtparam=i2s=on\ndtparam=i2c1=on\n", "include extra.txt\n",
          "dtoverlay=spi0-1cs\n", "dtoverlay=spi0-2cs,no_miso\n", "dtoverlay=i2c1,pins_2_3\n",
          "dtoverlay=i2c-rtc,ds3231\ndtparam=i2c_arm=on,spi=on\n",
          "dtoverlay=i2c-sensor,bmp280,addr=0x76\ndtoverlay=w1-gpio\n",
          "dtoverlay=i2c3\ndtoverlay=pcf857x,pcf8574a,addr=0x3c,i2c3\n",
          "dtoverlay=mcp2515-can1,interrupt=12\n", "dtoverlay=ads7846,penirq=17\n",
          "dtoverlay=mcp3008,spi0-1-present,spi0-0-speed=1000000\n",
          "dtoverlay=spi1-3cs\ndtoverlay=mcp251xfd,spi1-0,interrupt=5\n",
          "[pi5]\ndtoverlay=enc28j60\ndtoverlay=i2c-gpio,i2c_gpio_sda=2,i2c_gpio_scl=3\n[all]\n"})
        for (const char* settings : {"speed=400k", "bus=spi"})
            EXPECT_EQ(warnings_for(settings, present), "") << present;
}

TEST_F(Neighbours, ABusThatHasThePinsAlreadyIsUsedOrNamed) {
    const std::string gpio = "dtoverlay=i2c-gpio,i2c_gpio_sda=2,i2c_gpio_scl=3";
    for (const auto& [present, parameter] : {std::pair{gpio + ",bus=4\n", "i2c_path=/i2c@4"},
                                             {gpio + ",bus=1\n", "i2c_path=/i2c@1"},
                                             {gpio + "\n", "bus=gpio"},
                                             {"dtoverlay=i2c3,pins_2_3\n", "bus=3"}}) {
        write(present);
        EXPECT_EQ(block_after({panel}),
                  "dtoverlay=pmoled-i2c,panel=" + panel + "," + parameter + "\n");
        EXPECT_EQ(err, "");
    }
    for (const char* settings : {"bus=i2c-1", "sda=2,scl=3"})
        EXPECT_THAT(refusal_of(settings, gpio + ",bus=14\n"), HasSubstr("--bus i2c-14\n"));
    EXPECT_THAT(refusal_of("bus=gpio5", "dtoverlay=i2c-gpio\n"), HasSubstr("--bus i2c-gpio\n"));
    EXPECT_EQ(setup({panel, "--bus", "i2c-gpio"}), 0) << err;
}

TEST_F(Neighbours, ALineThatOnlyLooksLikeAPanelsIsNamed) {
    for (const std::string line :
         {"dtoverlay=\"ssd1306\"", "dtoverlay='ssd1306,inverted'", "dtoverlay = ssd1306",
          "DTOVERLAY=SSD1306", "dtoverlay=sh1106-i2c", "dtoverlay=\"pmoled-i2c\""})
        EXPECT_THAT(warnings_for("", line + "\n"),
                    AllOf(HasSubstr(boot() + ":1 "), HasSubstr(line)));
    EXPECT_EQ(warnings_for("", "#dtoverlay=\"ssd1306\"\ndtoverlay=gpio-led,label=ssd1306\n"), "");
}

TEST_F(Neighbours, RemovingAPlaceSuggestsNoOtherPanel) {
    ASSERT_EQ(setup({panel}), 0) << err;
    EXPECT_THAT(refusal({"--remove", "12-003c"}), testing::Not(HasSubstr("1-003c")));
}

TEST_F(Neighbours, TheStatusUnitOfAnotherPanelIsNotTakenForThisOnes) {
    if (run({"sh", "-c", "command -v systemctl"}) != 0)
        GTEST_SKIP() << "systemctl is not installed";
    for (const std::string unit : {"pmoled-status.service", "pmoled-status@.service"})
        put("usr/local/lib/systemd/system/" + unit,
            read_file(TOP "/tools/oledctl/status/" + unit + ".in"));
    const std::string own = "pmoled-status@oled.service\n", plain = "pmoled-status.service\n";
    for (const char* others : {"", "dtoverlay=pmoled-spi,label=oled2\n"}) {
        for (const auto& [options, unit] : {std::pair{"OPTIONS=-d oled2", own},
                                            {"OPTIONS=--items oled --device=my-oled", own},
                                            {"OLEDCTL_DEVICE=oled2", own},
                                            {"OPTIONS=-d oled\nOPTIONS=-doled2", own},
                                            {"OPTIONS=\"-d 'oled' --items 'a=cut -d x'\"", plain},
                                            {"OPTIONS=--device 1-003c", plain}}) {
            std::filesystem::remove_all(dir / "etc");
            write(others);
            put("etc/default/pmoled-status", options);
            ASSERT_EQ(setup({panel, "--label", "oled", "--status"}), 0) << err;
            run({"ls", dir / "etc/systemd/system/multi-user.target.wants"});
            EXPECT_EQ(out, unit) << options;
        }
    }
}

// The buses are those of the Orange Pi Zero 3, whose tree has neither aliases nor labels for them.
TEST_F(Neighbours, AnotherBoardsBusesAreListedAndOneThatIsOffCanBeNamed) {
    std::filesystem::remove_all(dir / "boot");
    for (const std::string node : {"i2c@5002000", "i2c@5002c00", "spi@5011000"})
        put_tree("soc/" + node + "/status", "disabled");
    put_tree("soc/i2c@5002000/pinctrl-0", "pins");
    link_node("sys/bus/i2c/devices/i2c-0", "soc/i2c@7081400");
    EXPECT_EQ(setup({panel, "--bus", "i2c-3"}), 2);
    EXPECT_THAT(err, testing::EndsWith("no bus i2c3\nChoose from:\n"
                                       "  --bus /soc/i2c@5002000  (off)\n"
                                       "  --bus /soc/i2c@5002c00  (off, and has no pins)\n"
                                       "  --bus i2c-0  (/soc/i2c@7081400)\n"));
    for (const std::string bus : {"/soc/i2c@5002c00", "/soc/spi@5011000,3wire"}) {
        EXPECT_EQ(setup({panel, "bus=" + bus, "--dry-run"}), 0) << err;
        EXPECT_THAT(out, HasSubstr("target-path = \"" + bus.substr(0, 16) + "\""));
        EXPECT_THAT(err, HasSubstr("has no pins"));
    }
    put("usr/sbin/armbian-add-overlay", "");
    EXPECT_EQ(setup({panel, "bus=/soc/i2c@5002000", "--file", dir / "a.dts"}), 0);
    EXPECT_EQ(err, "");
    EXPECT_THAT(out, HasSubstr("sudo armbian-add-overlay '" + dir.string() + "/a.dts'\n"));

    // With only a label, the bus gets whichever number is free.
    put_tree("__symbols__/i2c3", "/soc/i2c@5002c00");
    // Rockchip's buses are at the top of the tree, where a Pi has those of i2c-gpio.
    put_tree("i2c@fe5a0000/status", "okay");
    put_tree("spi@fe610000/status", "okay");
    for (const char* bus : {"bus=i2c-3", "bus=/i2c@fe5a0000", "bus=/spi@fe610000,3wire"}) {
        EXPECT_EQ(setup({panel, bus, "--console", "off", "--dry-run"}), 2) << bus;
        EXPECT_THAT(err, HasSubstr("--label"));
    }
}

} // namespace
