// SPDX-License-Identifier: GPL-2.0-only
// The driver's tables, and what the binding, the overlays and the manual say of them by hand.
#include "oledctl/setup/panel_entry.hpp"
#include "support/scratch.hpp"

#include <map>
#include <regex.h>
#include <set>

extern "C" {
#include <libfdt.h>
}

namespace {

using Words = std::set<std::string>;
using testing::IsSupersetOf;

// The first group of every match of an extended regular expression, in which ^ starts a line.
Words matches(const std::string& text, const char* pattern) {
    regex_t regex;
    EXPECT_EQ(regcomp(&regex, pattern, REG_EXTENDED | REG_NEWLINE), 0);
    Words found;
    regmatch_t match[2];
    for (const char* at = text.c_str();
         regexec(&regex, at, 2, match, at == text.c_str() ? 0 : REG_NOTBOL) == 0;
         at += match[0].rm_eo)
        found.emplace(at + match[1].rm_so, at + match[1].rm_eo);
    regfree(&regex);
    return found;
}

std::string compatible(const pmoled_panel& panel) {
    return std::string(panel.vendor) + "," + panel.name;
}

template <typename Describe>
Words each_panel(Describe describe) {
    Words words;
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++)
        words.insert(describe(*panel));
    return words;
}

std::string binding() {
    return read_file(TOP "/dt-bindings/pmoled.yaml");
}

Words binding_properties() {
    const std::string text = binding();
    Words names = matches(text.substr(0, text.find("\nrequired:")), "^  ([a-z,-]+):$");
    // The SPI core reads these two, and no panel needs them.
    names.erase("spi-cpha");
    names.erase("spi-cpol");
    return names;
}

TEST(Tables, TheBindingHasTheDriversOwnProperties) {
    std::string source;
    for (const auto& file : std::filesystem::recursive_directory_iterator(TOP "/drivers"))
        if (file.path().extension() == ".c")
            source += read_file(file.path());
    const Words read = matches(source, "\"(pmoled,[a-z-]+)[\" ]");
    EXPECT_EQ(matches(binding(), "^  (pmoled,[a-z-]+):$"), read);
    EXPECT_FALSE(read.empty());
}

TEST(Tables, EveryPanelPassesTheChecksOfTheProbe) {
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++) {
        pmoled_config config;
        pmoled_config_init(&config, panel);
        EXPECT_STREQ(pmoled_config_finish(&config), nullptr) << panel->name;
    }
}

TEST(Tables, AMessageNamesEveryChoiceOfItsProperty) {
    for (const pmoled_property* property = pmoled_properties; property->name; property++) {
        if (!property->choices)
            continue;
        Words words{"or"};
        for (const pmoled_choice* choice = property->choices; choice->word; choice++)
            words.insert(choice->word);
        EXPECT_EQ(matches(property->allowed, "([a-z0-9-]+)"), words);
    }
}

// Both buses match on the name alone. Debian leaves out ssd130x, ssd1307fb and fbtft's drivers, so
// the check of aliases in tests/install cannot see them; they claim a chip's name, or that and
// "fb".
TEST(Tables, NoPanelHasANameThatAnInTreeDriverClaims) {
    for (const pmoled_panel* panel = pmoled_panels; panel->name; panel++)
        EXPECT_EQ(matches(panel->name, "^((ssd|sh)[0-9]+(fb|fb-i2c)?)$"), Words{});
}

class Overlays : public Scratch {
protected:
    void SetUp() override {
        Scratch::SetUp();
        ASSERT_EQ(run({TOP "/dt-bindings/overlays/build.sh", dir}), 0) << err;
        EXPECT_EQ(err, "");
    }

    std::string overlay(const std::string& bus) const { return dir / ("pmoled-" + bus + ".dtbo"); }

    // Each parameter's targets as text, a line each, without the phandles that lead them.
    std::map<std::string, std::string> parameters(const std::string& bus) const {
        const std::string blob = read_file(overlay(bus));
        std::map<std::string, std::string> found;
        int property = 0;
        fdt_for_each_property_offset(property, blob.data(),
                                     fdt_path_offset(blob.data(), "/__overrides__")) {
            const char* name = nullptr;
            int size = 0;
            const auto* data = static_cast<const char*>(
                fdt_getprop_by_offset(blob.data(), property, &name, &size));
            for (const char* at = data; at < data + size; at += 4 + strlen(at + 4) + 1)
                found[name] += std::string(at + 4) + "\n";
        }
        return found;
    }

    std::string get(const std::string& node, const std::string& property) {
        run({"fdtget", "-d", "absent", dir / "merged.dtb", node, property});
        return out.substr(0, out.find('\n'));
    }
};

TEST_F(Overlays, TurnEachNameIntoItsCompatible) {
    const Words wanted =
        each_panel([](const auto& panel) { return panel.name + ("='" + compatible(panel) + "'"); });
    for (const char* bus : {"i2c", "spi"})
        EXPECT_EQ(matches(parameters(bus)["panel"], "[{,]([^=]*='[^']*')"), wanted);
}

TEST_F(Overlays, ReachEveryPropertyOfTheBindingAndNoOther) {
    std::string targets;
    for (const char* bus : {"i2c", "spi"})
        for (const auto& [name, text] : parameters(bus))
            targets += text;
    Words wanted = binding_properties();
    // No parameter sets a supply's phandle, and four belong to other nodes than the panel's.
    std::erase_if(wanted, [](const std::string& name) { return name.ends_with("-supply"); });
    wanted.insert({"target", "target-path", "clock-frequency", "phandle"});
    EXPECT_EQ(matches(targets, "^([a-z][a-z,-]*)"), wanted);
}

TEST_F(Overlays, AreAllInTheManualAndKnownToSetup) {
    const std::string manual = read_file(TOP "/Documentation/overlays.md");
    Words all;
    for (const char* bus : {"i2c", "spi"}) {
        Words names;
        for (const auto& [name, text] : parameters(bus))
            names.insert(name);
        all.insert(names.begin(), names.end());
        EXPECT_EQ(names.erase("run_time"), 1U) << "which setup gives, and does not take";
        const auto known = pmoled::parameter_names(bus == std::string("spi"));
        EXPECT_EQ(Words(known.begin(), known.end()), names);
    }
    EXPECT_EQ(matches(manual, "^\\| `([a-z0-9_]+)[=`]"), all);
    EXPECT_THAT(matches(manual, "`([a-z,-]+)`"), IsSupersetOf(binding_properties()));
}

TEST_F(Overlays, LoadTogetherAndTakeOneSpidev) {
    std::ofstream(dir / "base.dts") << R"(/dts-v1/;
        / {
            aliases { spi0 = "/spi"; };
            gpio: gpio { gpio-controller; #gpio-cells = <2>; };
            i2c1: i2c { status = "disabled"; };
            spi0: spi {
                status = "disabled";
                spidev0: spidev@0 { reg = <0>; };
                spidev1: spidev@1 { reg = <1>; };
            };
        };)";
    ASSERT_EQ(run({"dtc", "-q@", "-o", dir / "base.dtb", dir / "base.dts"}), 0) << err;
    // The firmware does not merge a fragment's own phandle into its target, but libfdt would.
    ASSERT_EQ(run({"fdtput", "-d", overlay("spi"), "/fragment@1/__overlay__", "phandle"}), 0);
    ASSERT_EQ(run({"fdtoverlay", "-i", dir / "base.dtb", "-o", dir / "merged.dtb", overlay("i2c"),
                   overlay("spi")}),
              0)
        << err;

    EXPECT_EQ(get("/i2c", "status"), "okay");
    EXPECT_EQ(get("/i2c/display@3c", "compatible"), "pmoled,ssd1306-128x64");
    EXPECT_EQ(get("/i2c/display@3c", "reset-gpios"), "absent");
    EXPECT_EQ(get("/spi", "status"), "okay");
    EXPECT_EQ(get("/spi/spidev@0", "status"), "disabled");
    EXPECT_EQ(get("/spi/spidev@1", "status"), "absent");
    const std::string gpio = get("/gpio", "phandle");
    EXPECT_EQ(get("/spi/display@0", "dc-gpios"), gpio + " 24 0");
    EXPECT_EQ(get("/spi/display@0", "reset-gpios"), gpio + " 25 1");
    EXPECT_EQ(get("/spi/display@0", "vcc-supply"), "absent");
}

} // namespace
