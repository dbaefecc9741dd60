// SPDX-License-Identifier: GPL-2.0-only
// The names, settings, buses and pins that `oledctl setup` takes and refuses.
#include "pi_root.hpp"

#include "oledctl/setup/boards.hpp"

namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

const std::string on_i2c = "dtoverlay=pmoled-i2c,panel=" + panel;
const std::string on_spi = "dtoverlay=pmoled-spi,panel=" + panel;

class Wiring : public PiRoot {
protected:
    // The block for a panel with these settings, in a config.txt that has only `present`.
    std::string lines(const std::string& settings, const std::string& present = "",
                      const std::string& name = panel) {
        write(present);
        return block_after({name, settings});
    }
    std::string refused(const std::string& settings, const std::string& present = "",
                        const std::string& name = panel) {
        write(present);
        return refusal({name, settings});
    }
};

TEST_F(Wiring, NamesAreTakenAsPeopleTypeThem) {
    for (const char* name :
         {"SSD1306-128X64", "ssd1306_128x64", "SSD1306 128*64", "ssd1306-128×64"}) {
        EXPECT_EQ(lines("", "", name), "dtparam=i2c_arm=on\n" + on_i2c + "\n");
        EXPECT_EQ(run({TOP "/packaging/panel-name.sh", name}), 0);
        EXPECT_EQ(out, panel + "\n");
    }
    for (const char* address : {"3c", "0X3C", "0x78", "78", "60"})
        EXPECT_THAT(lines("ADDRESS="s + address), EndsWith(",address=0x3c\n"));
    EXPECT_THAT(lines("addr=0x7A rotation=90, speed=400kHz,contrast=010,RST=GPIO4,label=Left"),
                EndsWith(",address=0x3d,rotate=90,speed=400000,contrast=10\n"
                         "dtparam=reset_pin=4,label=Left\n"));
    EXPECT_EQ(lines("BUS=SPI"), "dtparam=spi=on\n" + on_spi + "\n");
}

// The script stands in for oledctl until that is compiled.
TEST_F(Wiring, AWrongNameGetsTheNearest) {
    const std::pair<const char*, const char*> cases[] = {
        {"sh1107", "Did you mean: sh1107-64x128 sh1107-128x128 sh1107-80x128 sh1107-96x96\n"},
        {"ssd1322-256x64", "a grey chip, and pmoled is for monochrome OLEDs. Linux's own driver "
                           "ssd130x has it.\n"},
        {"Waveshare SSD1351", "driver fb_ssd1351 has it. On a Raspberry Pi, see 'dtoverlay -h"},
        {"ch1116", "Did you mean: ch1116-128x64\n"},
        {"waveshare-1.3", "Did you mean: waveshare-1.3-hat\n"},
        {"pioled", "Did you mean: adafruit-pioled\n"},
        {"", "tw-ol069s1"},
        {"*", "pironman5"},
    };
    for (const auto& [name, hint] : cases) {
        EXPECT_THAT(refusal({name}), HasSubstr(hint));
        EXPECT_EQ(run({TOP "/packaging/panel-name.sh", name}), 1);
        EXPECT_THAT(err, HasSubstr(hint));
    }
    EXPECT_THAT(refusal({"sd1309-128x64"}), HasSubstr("Did you mean: ssd1309-128x64\n"));
    EXPECT_THAT(refused("rotat=90"), HasSubstr("Did you mean: rotate"));
}

TEST_F(Wiring, BoardsBringTheirSettings) {
    for (const auto& board : pmoled::retail_boards)
        EXPECT_THAT(lines("", "", board.name), HasSubstr("panel="s + board.panel));
    EXPECT_THAT(lines("", "", "Waveshare 1.3 HAT"),
                EndsWith("spi,panel=sh1106-128x64,dc_pin=24,reset_pin=25,rotate=180\n"));
    EXPECT_THAT(lines("bus=i2c,rotate=0", "", "waveshare-1.3-hat"),
                EndsWith("i2c,panel=sh1106-128x64,reset_pin=25,rotate=0\n"));
    EXPECT_THAT(lines("bus=spi", "", "pimoroni-1.12"), EndsWith(",cs=1,dc_pin=9,no_reset\n"));
    EXPECT_THAT(refused("reset_pin=4", "", "adafruit-bonnet"), HasSubstr("button"));
}

TEST_F(Wiring, WhatTheProbeWouldRefuseIsRefused) {
    for (const std::string word : {"rotate=45",
                                   "rotate",
                                   "rotate=",
                                   "address=60x",
                                   "address=0x3e",
                                   "cs=1",
                                   "contrast=256",
                                   "dim_ms=99",
                                   "speed=a[$(id)]",
                                   "label",
                                   "label=../x",
                                   "iref=maybe",
                                   "panel=oel9m0083",
                                   "*",
                                   "width=18446744073709551617",
                                   "col_offset=2",
                                   "width=132",
                                   "height=8",
                                   "depth=8",
                                   "precharge=0x20",
                                   "pump=0x8b",
                                   "bus=usb",
                                   "label=abcdefghijklmnopqrstuvwxyz123456"})
        EXPECT_THAT(refused(word), HasSubstr(word.substr(0, word.find('=')))) << word;
    EXPECT_THAT(refused("bus=spi3", "", "ssd1305-128x32"), HasSubstr("no 3-wire SPI"));
    EXPECT_THAT(refused("iref", "", "sh1106-128x64"), HasSubstr("iref is not a feature"));
    EXPECT_THAT(lines("col_offset=4", "", "sh1106-128x64"), EndsWith("col_offset=4\n"));
}

TEST_F(Wiring, ARefusalListsTheLegalValues) {
    EXPECT_THAT(refused("pump=0x8b", "", "ssd1315-128x64"),
                testing::AllOf(HasSubstr("pump=0x10, 0x11, 0x14, 0x15, 0x90, 0x91, 0x94, 0x95."),
                               testing::Not(HasSubstr("RAM"))));
    EXPECT_THAT(refused("pump=0x14", "", "ssd1309-128x64"), HasSubstr("SSD1309 has no pump."));
    EXPECT_THAT(refused("width=72,col_offset=60"), HasSubstr("col_offset=0 to 56."));
    EXPECT_THAT(refused("com_layout=alternate-swapped", "", "sh1106-128x64"),
                HasSubstr("com_layout=sequential, alternate."));
}

TEST_F(Wiring, BitsOfVcomhThatTheChipLacksAreDroppedWithANote) {
    EXPECT_THAT(block_after({"ssd1309-128x64", "vcomh=0x40"}), EndsWith("vcomh=0x00\n"));
    EXPECT_THAT(err, HasSubstr("0x40 acts as 0x00"));
    EXPECT_THAT(block_after({"ssd1315-128x64", "vcomh=0x7f"}), EndsWith("vcomh=0x30\n"));
    EXPECT_THAT(block_after({panel, "vcomh=0x40"}), EndsWith("vcomh=0x40\n"));
    EXPECT_EQ(err, "");
}

TEST_F(Wiring, I2cPastItsRatedSpeedGetsANote) {
    EXPECT_THAT(block_after({panel, "--speed", "1M"}), HasSubstr("speed=1000000"));
    EXPECT_THAT(err, HasSubstr("400 kHz"));
    for (const char* settings : {"speed=400k", "bus=spi,speed=1M"}) {
        block_after({panel, settings});
        EXPECT_THAT(err, testing::Not(HasSubstr("400 kHz")));
    }
}

TEST_F(Wiring, PinsThatClashAreRefused) {
    const struct {
        const char* settings;
        const char* present;
        const char* cause;
    } cases[] = {
        {"bus=spi,dc_pin=25", "", "GPIO 25 cannot be both RES (reset_pin) of this panel and D/C"},
        {"reset_pin=2", "", "SDA of i2c1"},
        {"bus=spi,dc_pin=11", "", "SCLK of spi0"},
        {"bus=spi,reset_pin=7", "", "chip select 1 of spi0"},
        {"reset_pin=8", "dtparam=spi=on\n", "chip select 0 of spi0"},
        {"bus=gpio,reset_pin=23", "", "SDA of i2c_gpio"},
        {"bus=gpio,sda=5,scl=5", "", "SCL of i2c_gpio"},
        {"bus=spi", "dtoverlay=i2c-gpio\n", "SCL of i2c_gpio"},
        {"reset_pin=4", "dtoverlay=w1-gpio\n", "w1-gpio"},
        {"bus=spi0.1,dc_pin=23", "dtoverlay=pmoled-spi\n",
         "RES (reset_pin) of the panel at spi0.0"},
        {"bus=spi,dc_pin=3", "dtoverlay=pmoled-i2c\n", "SCL of i2c1"},
        {"bus=3,reset_pin=2", "dtoverlay=i2c3,pins_2_3\n", "SDA of i2c3"},
        {"bus=spi,cs=2", "", "no chip select 2"},
        {"bus=spi1.1", "dtoverlay=spi1-1cs\n", "no chip select 1"},
    };
    for (const auto& [settings, present, cause] : cases)
        EXPECT_THAT(refused(settings, present), HasSubstr(cause));
}

TEST_F(Wiring, PinsThatOnlySeemToClashAreTaken) {
    for (const auto& [settings, present] : {std::pair{"bus=spi,dc_pin=9", ""},
                                            {"bus=spi,reset_pin=7", "dtoverlay=spi0-1cs\n"},
                                            {"bus=spi3,reset_pin=24", ""},
                                            {"bus=spi,no_reset,dc_pin=25", ""},
                                            {"bus=spi,dc_pin=2", "dtparam=i2c_arm=on\n"},
                                            {"reset_pin=8", "dtparam=spi=on\ndtparam=spi=off\n"},
                                            {"reset_pin=4", "[none]\ndtoverlay=w1-gpio\n"},
                                            {"mirror_x", "dtoverlay=gpio-shutdown\n"}})
        EXPECT_THAT(lines(settings, present), HasSubstr("dtoverlay=pmoled-")) << settings;
}

TEST_F(Wiring, TheBusGetsTheLineThatMustComeFirst) {
    EXPECT_EQ(lines("bus=0"), "dtparam=i2c_vc=on\n" + on_i2c + ",bus=0\n");
    EXPECT_EQ(lines("bus=spi3,cs=1"), "dtparam=spi=on\n" + on_spi + ",3wire,cs=1\n");
    EXPECT_EQ(lines("bus=spi,bus=1,cs=1"), "dtoverlay=spi1-2cs\n" + on_spi + ",bus=1,cs=1\n");
    EXPECT_THAT(block_after({panel, "bus=/dev/spidev1.0,3wire,no_reset"}),
                AllOf(HasSubstr("spi1-2cs"), Not(HasSubstr("spi1-1cs"))));
    EXPECT_EQ(lines("bus=gpio"), "dtoverlay=i2c-gpio\n" + on_i2c + ",bus=gpio\n");
    EXPECT_EQ(lines("bus=3"), "dtoverlay=i2c3\n" + on_i2c + ",bus=3\n");
    EXPECT_THAT(err, HasSubstr("-pi5"));
    EXPECT_EQ(lines("bus=3", "dtoverlay=i2c3,pins_2_3\n"), on_i2c + ",bus=3\n");

    put_tree("model", "Raspberry Pi 5 Model B Rev 1.0");
    EXPECT_EQ(lines("bus=i2c-3"), "dtoverlay=i2c3-pi5\n" + on_i2c + ",bus=3\n");
    put_tree("model", "Raspberry Pi Zero 2 W Rev 1.0");
    EXPECT_THAT(refused("bus=3"), HasSubstr("Zero 2 W Rev 1.0 has no bus i2c3"));
}

TEST_F(Wiring, ABusThatTheTreeLacksIsRefused) {
    put_tree("model", "Raspberry Pi 5 Model B Rev 1.0");
    for (const std::string alias : {"i2c0", "i2c1", "i2c10", "i2c11", "spi0"})
        put_tree("aliases/" + alias, "/axi/" + alias);
    EXPECT_THAT(refused("bus=i2c-4"),
                HasSubstr("no bus i2c4\nIt has: i2c-0 i2c-1 i2c-10 i2c-11\n"));
    EXPECT_THAT(refused("bus=spi1.0"), HasSubstr("It has: spi0.0\n"));
    EXPECT_EQ(lines("bus=i2c-11"), on_i2c + ",bus=11\n");
    put_tree("aliases/i2c4", "/axi/i2c4");
    EXPECT_EQ(lines("bus=i2c-4"), on_i2c + ",bus=4\n");
}

TEST_F(Wiring, APinThatIsNotOnTheHeaderIsRefused) {
    put_tree("model", "Raspberry Pi Zero 2 W Rev 1.0");
    for (const char* settings : {"reset=36", "bus=spi,dc=48", "bus=gpio,sda=38,scl=40"})
        EXPECT_THAT(refused(settings), HasSubstr("not on the header"));
    put_tree("model", "Raspberry Pi Compute Module 3 Rev 1.0");
    EXPECT_THAT(lines("reset=36"), EndsWith("reset_pin=36\n"));
}

TEST_F(Wiring, TheBlockMovesBelowALaterLineForItsBus) {
    lines("");
    write(text() + "dtoverlay=i2c-gpio\n");
    EXPECT_EQ(block_after({panel, "bus=gpio", "--replace"}), on_i2c + ",bus=gpio\n");
    EXPECT_THAT(text(), testing::StartsWith("dtoverlay=i2c-gpio\n# BEGIN"));
}

TEST_F(Wiring, NumberedGpioBusesAndMultiplexersCanBeNamed) {
    for (const char* bus : {"bus=12", "bus=gpio", "bus=gpio12", "bus=/dev/i2c-12"})
        EXPECT_EQ(lines(bus, "dtoverlay=i2c-gpio,bus=12\n"), on_i2c + ",i2c_path=/i2c@c\n");
    EXPECT_THAT(refused("bus=12,sda=4", "dtoverlay=i2c-gpio,bus=12\n"), HasSubstr("already"));

    EXPECT_EQ(lines("channel=2,mux=0x71,mux_chip=TCA9545A"),
              "dtparam=i2c_arm=on\ndtoverlay=i2c-mux,pca9545,addr=0x71\n" + on_i2c +
                  ",i2c_path=i2c1/mux@71/i2c@2\n");
    EXPECT_THAT(refused("channel=2", "dtoverlay=i2c-mux,pca9542\n"), HasSubstr("2 channels"));
    lines("channel=0,ext_vcc");
    EXPECT_THAT(block_after({panel, "channel=1,ext_vcc"}),
                AllOf(HasSubstr("i2c@0,supply_id=256\n"), HasSubstr("i2c@1,supply_id=257\n")));

    // The kernel numbers a multiplexer's channels as it finds them.
    put_tree("aliases/i2c1", "/soc/i2c@7e804000");
    link_node("sys/bus/i2c/devices/i2c-11", "soc/i2c@7e804000/mux@70/i2c@5");
    EXPECT_THAT(lines("bus=i2c-11", "dtoverlay=i2c-mux,pca9548\n"),
                EndsWith("=on\n" + on_i2c + ",i2c_path=i2c1/mux@70/i2c@5\n"));
    EXPECT_THAT(refused("bus=22"), HasSubstr("22"));
}

TEST_F(Wiring, LinesContinueBeforeTheFirmwaresLimit) {
    const std::string first = on_i2c + ",com_layout=sequential-swapped,label=abcdefghijklmnopqrs";
    ASSERT_EQ(first.size(), 97U);
    const std::string given = first.substr(first.find("com_layout"));
    EXPECT_THAT(lines(given + ",iref,vcomh=0x20"), EndsWith(first + "\ndtparam=iref,vcomh=0x20\n"));
    EXPECT_THAT(lines(given + "t"), EndsWith("swapped\ndtparam=label=abcdefghijklmnopqrst\n"));
}

// Here the device tree in /sys is also compiled, so that the overlay can be applied to it.
TEST_F(Wiring, AnotherBoardGetsAnOverlayThatAppliesToItsTree) {
    std::filesystem::remove_all(dir / "boot");
    EXPECT_EQ(setup({panel}), 1);
    EXPECT_THAT(err, HasSubstr("new_device"));

    const auto put_cell = [&](const std::string& path, char value) {
        put("sys/firmware/devicetree/base/" + path, "\0\0\0"s + value);
    };
    put_tree("compatible", "friendlyarm,nanopi-neo");
    put_tree("soc/twi@1/status", "disabled");
    put_tree("aliases/i2c0", "/soc/twi@1");
    put_tree("__symbols__/pio", "/soc/pinctrl");
    put_cell("soc/pinctrl/#gpio-cells", 3);
    put_cell("soc/pinctrl/phandle", 9);
    put_cell("soc/spi@2/spidev@0/reg", 0);
    link_node("sys/class/spi_master/spi1", "soc/spi@2");
    link_node("sys/bus/gpio/devices/gpiochip1", "soc/pinctrl");
    ASSERT_EQ(run({"dtc", "-qf", "-I", "fs", "-o", dir / "tree.dtb",
                   dir / "sys/firmware/devicetree/base"}),
              0)
        << err;

    const auto apply = [&](const std::string& settings) {
        ASSERT_EQ(setup({panel, settings, "--file", dir / "a.dts"}), 0) << err;
        ASSERT_EQ(run({"dtc", "-@", "-o", dir / "a.dtbo", dir / "a.dts"}), 0) << err;
        EXPECT_EQ(err, "");
        ASSERT_EQ(
            run({"fdtoverlay", "-i", dir / "tree.dtb", "-o", dir / "tree.dtb", dir / "a.dtbo"}), 0)
            << err;
    };
    const auto get = [&](const std::string& node, const std::string& property) {
        run({"fdtget", dir / "tree.dtb", node, property});
        return out;
    };
    apply("bus=i2c-0,address=0x3d,rotate=90,conversion=luma,mirror_x,label=a,ext_vcc");
    apply("bus=spi1.0,dc=gpiochip1:200,reset=pio:6");
    EXPECT_EQ(get("/soc/twi@1", "status"), "okay\n");
    EXPECT_EQ(get("/soc/twi@1/display@3d", "compatible"), "pmoled,ssd1306-128x64\n");
    EXPECT_EQ(get("/soc/twi@1/display@3d", "rotation"), "90\n");
    EXPECT_EQ(get("/soc/twi@1/display@3d", "pmoled,conversion"), "luma\n");
    EXPECT_NE(get("/soc/twi@1/display@3d", "vcc-supply"), "");
    EXPECT_EQ(get("/soc/spi@2/spidev@0", "status"), "disabled\n");
    EXPECT_EQ(get("/soc/spi@2/display@0", "dc-gpios"), "9 6 8 0\n");
    EXPECT_EQ(get("/soc/spi@2/display@0", "reset-gpios"), "9 0 6 1\n");

    for (const char* settings : {"", "bus=i2c-7", "bus=spi1.0", "bus=spi1.0,dc=gpiochip4:1",
                                 "bus=i2c-0,width=132", "bus=i2c-0,channel=1"})
        EXPECT_EQ(setup({panel, settings, "--dry-run"}), 2) << settings;
}

} // namespace
