// SPDX-License-Identifier: GPL-2.0-only
#include "samples.hpp"

#include "oledctl/cli/error.hpp"
#include "oledctl/status/interfaces.hpp"

#include <gtest/gtest.h>

#include <fcntl.h>
#include <sys/stat.h>

namespace pmoled::status {
namespace {

/// A directory that stands in for /.
class Machine {
public:
    Machine() {
        EXPECT_TRUE(mkdtemp(root.data()));
        write("/proc/sys/kernel/hostname", "pi\n");
    }
    ~Machine() { EXPECT_EQ(std::system(("rm -r '" + root + "'").c_str()), 0); }

    void write(const std::string& path, const std::string& text) const {
        for (size_t slash = 0; (slash = path.find('/', slash + 1)) != path.npos;)
            mkdir((root + path.substr(0, slash)).c_str(), 0700);
        // In place, as the sensors keep their files open.
        const Fd file(open((root + path).c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600));
        EXPECT_EQ(::write(file.get(), text.data(), text.size()), std::ssize(text));
    }

    std::string root = testing::TempDir() + "status-XXXXXX";
};

std::vector<Text> values_of(const std::string& items, const Facts& facts) {
    std::vector<Text> values;
    for (const Tile& tile : make_tiles(parse_items({items}), facts))
        values.push_back(tile.value);
    return values;
}

/// Measures and waits for the answers, with the clock standing still at `now`.
void measure(Sensors& sensors, Millis now, const std::vector<TrafficTerm>& traffic = {}) {
    sensors.measure(now, traffic);
    for (sensors.collect(now); sensors.is_awaited(); sensors.collect(now))
        usleep(1000);
}

/// The picture at `now`, once the sensors have answered.
Bitmap picture_at(Dashboard& dashboard, Millis now) {
    for (dashboard.update(now); dashboard.is_waiting(); dashboard.update(now))
        usleep(1000);
    return dashboard.picture();
}

/// The output of a command, with the clock standing still at `now`.
std::string finished_output(UserCommand& command, Millis now) {
    for (int tries = 0; tries < 6000 && !command.update(now, true); tries++)
        usleep(10000);
    return command.output().value_or("nothing");
}

TEST(StatusSensors, ReadsAPi) {
    const Machine pi;
    pi.write("/proc/uptime", "93784.52 300.00\n");
    pi.write("/proc/meminfo", "MemTotal:  1000 kB\nMemFree:  10 kB\nMemAvailable:  750 kB\n");
    pi.write("/sys/class/thermal/thermal_zone0/type", "battery\n");
    pi.write("/sys/class/thermal/thermal_zone0/temp", "20000\n");
    pi.write("/sys/class/thermal/thermal_zone1/type", "cpu-thermal\n");
    pi.write("/sys/class/thermal/thermal_zone1/temp", "48686\n");
    pi.write("/proc/stat", "cpu  100 0 100 700 100 0 0 0 50 0\ncpu0 1 2 3 4\n");
    const auto traffic = [&](const std::string& received, const std::string& sent) {
        pi.write("/sys/class/net/eth0/statistics/rx_bytes", received);
        pi.write("/sys/class/net/eth0/statistics/tx_bytes", sent);
    };
    traffic("1000", "500");
    Sensors sensors(pi.root);
    measure(sensors, 1000, {TrafficTerm{"eth0"}});
    EXPECT_EQ(sensors.readings().download, 0U);

    pi.write("/proc/stat", "cpu  120 0 105 750 125 0 0 0 70 0\n");
    traffic("2481000", "68500");
    measure(sensors, 3000, {TrafficTerm{"eth0"}});
    EXPECT_EQ(values_of("voltage,host,cpu,temperature,memory,network,uptime", {sensors.readings()}),
              (std::vector<Text>{U"pi", U"25%", U"", U"49°C", U"25%", U"1.2M", U"34K", U"1d 2h"}));

    // The interface was made anew, and its counters with it.
    traffic("5", "5");
    measure(sensors, 4000, {TrafficTerm{"eth0"}});
    EXPECT_EQ(sensors.readings().download, 0U);
}

TEST(StatusSensors, WhatIsMissingIsLeftOut) {
    const Machine bare;
    bare.write("/sys/class/thermal/thermal_zone0/temp", "");
    bare.write("/proc/meminfo", "MemTotal: 0 kB\nMemAvailable: 0 kB\n");
    // A battery's warmth must not pass for the processor's.
    bare.write("/sys/class/thermal/thermal_zone1/type", "axp20x-battery\n");
    bare.write("/sys/class/thermal/thermal_zone1/temp", "20000\n");
    Sensors sensors(bare.root);
    measure(sensors, 0);
    EXPECT_EQ(values_of("voltage,host,address,ipv6,cpu,temperature,memory,network,uptime",
                        {sensors.readings()}),
              (std::vector<Text>{U"pi", U"no network"}));
}

TEST(StatusSensors, OneThatHangsTimesOutAloneAndComesBack) {
    const std::string thermometer = "/sys/class/thermal/thermal_zone0/temp";
    const std::pair<std::string, std::vector<Text>> cases[] = {
        {thermometer, {U"timed out", U"1m"}}, {"/proc/uptime", {U"40°C", U"timed out"}}};
    for (const auto& [file, values] : cases) {
        const Machine pi;
        pi.write(thermometer, "40000\n");
        pi.write("/proc/uptime", "60\n");
        // Opening a FIFO waits for a writer.
        const std::string path = pi.root + file;
        ASSERT_EQ(rename(path.c_str(), (path + "~").c_str()), 0);
        ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
        Sensors sensors(pi.root);
        const auto shown = [&] { return values_of("temperature,uptime", {sensors.readings()}); };
        sensors.measure(0, {});
        for (sensors.collect(0); shown().empty(); sensors.collect(0))
            usleep(1000);
        EXPECT_FALSE(sensors.collect(4999));
        EXPECT_TRUE(sensors.collect(5000));
        EXPECT_EQ(shown(), values);

        {
            const Fd writer(open(path.c_str(), O_WRONLY));
            ASSERT_EQ(rename((path + "~").c_str(), path.c_str()), 0);
        }
        const std::vector<Text> mended{U"40°C", U"1m"};
        for (Millis now = 10000; shown() != mended && now < 30'000'000; now += 5000) {
            measure(sensors, now);
            usleep(5000);
        }
        EXPECT_EQ(shown(), mended);
    }
}

TEST(StatusSensors, AFolderNeverShowsTheFiguresOfAnotherDisk) {
    const Machine pi;
    pi.write("/mnt/full/file", "x");
    pi.write("/mnt/nas/written-by-mistake/file", "x");
    pi.write("/etc/fstab",
             "/dev/sda1 / ext4 rw\nnas:/a " + real_path(pi.root) + "/mnt/nas/ nfs rw\n");
    ASSERT_EQ(mkdir((pi.root + "/mnt/empty").c_str(), 0700), 0);
    const std::pair<std::string, std::string> cases[] = {
        {"/", ""},
        {pi.root + "/mnt/full", ""},
        {pi.root + "/mnt/full/file", ""},
        {pi.root + "/mnt/empty", "not mounted"},
        {pi.root + "/mnt/nas", "not mounted"},
        {pi.root + "/mnt/nas/written-by-mistake", "not mounted"},
        {pi.root + "/mnt/misspelt", "not found"},
        {"/proc", "not a disk"}};
    for (const auto& [path, trouble] : cases) {
        Sensors sensors(pi.root, {path});
        testing::internal::CaptureStderr();
        measure(sensors, 0);
        measure(sensors, 5000);
        const std::vector<std::string> warnings = lines_of(testing::internal::GetCapturedStderr());
        EXPECT_EQ(sensors.readings().disks[0].trouble, trouble) << path;
        EXPECT_EQ(sensors.readings().disks[0].usage.has_value(), trouble.empty()) << path;
        EXPECT_EQ(warnings.size(), trouble.empty() ? 0U : 1U) << path;
    }
}

TEST(StatusSensors, ADipInVoltageTakesTheHeadingForAMinute) {
    const Machine pi;
    Sensors sensors(pi.root);
    const auto heading = [&](Millis now) {
        measure(sensors, now);
        return values_of("voltage,host", {sensors.readings()});
    };
    EXPECT_EQ(heading(0), std::vector<Text>{U"pi"});
    pi.write("/sys/class/hwmon/hwmon1/name", "rpi_volt\n");
    pi.write("/sys/class/hwmon/hwmon1/in0_lcrit_alarm", "1\n");
    EXPECT_EQ(heading(60000), std::vector<Text>{U"Low voltage"});
    pi.write("/sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0\n");
    EXPECT_EQ(heading(119000), std::vector<Text>{U"Low voltage"});
    EXPECT_EQ(heading(120000), std::vector<Text>{U"pi"});
}

TEST(StatusItems, RatesKeepToFourCharacters) {
    const std::pair<uint64_t, Text> cases[] = {{0, U"0.0K"},       {9949, U"9.9K"},
                                               {9950, U"10K"},     {999'499, U"999K"},
                                               {999'500, U"1.0M"}, {1'250'000'000, U"1.3G"}};
    for (const auto& [rate, text] : cases) {
        Facts facts = sample_facts();
        facts.readings.download = rate;
        EXPECT_EQ(values_of("network", facts)[0], text) << rate;
    }
}

TEST(StatusItems, ChoosesTheAddressThatReachesTheMachine) {
    using enum Address::Link;
    Facts facts{};
    const auto add = [&](const Address& address) {
        facts.addresses.push_back(address);
        return values_of("address", facts).at(0);
    };
    EXPECT_EQ(add({"docker0", Internal, "172.17.0.1"}), U"no network");
    EXPECT_EQ(add({"eth0", Wired, "fe80::1"}), U"no network");
    EXPECT_EQ(add({"eth0", Wired, "169.254.3.4"}), U"169.254.3.4");
    EXPECT_EQ(add({"eth0", Wired, "2001:db8::7"}), U"2001:db8::7");
    EXPECT_EQ(add({"br0", Virtual, "10.0.0.9"}), U"10.0.0.9");
    EXPECT_EQ(add({"wlan0", Wifi, "192.168.1.5"}), U"192.168.1.5");
    EXPECT_EQ(add({"eth0", Wired, "192.168.1.4"}), U"192.168.1.4");
    facts.address_turn = 1;
    EXPECT_EQ(values_of("address,ipv6", facts),
              (std::vector<Text>{U"192.168.1.5", U"2001:db8::7"}));
    facts.address_turn = 0;
    EXPECT_EQ(add({"wlan0", Wifi, "192.168.7.5", true}), U"192.168.7.5");
    EXPECT_EQ(values_of("address:docker0,address:br0,ipv6:eth0,ipv6:wlan0,address:wg0", facts),
              (std::vector<Text>{U"172.17.0.1", U"10.0.0.9", U"2001:db8::7", U"no address",
                                 U"no address"}));
}

TEST(StatusItems, KnowsTheNetworksOfContainers) {
    using Interfaces = std::vector<std::pair<std::string, std::string>>;
    for (const auto& [name, kind] : Interfaces{{"hassio", "bridge"},
                                               {"br-3f2a9c41d07e", "bridge"},
                                               {"mpqemubr0", "bridge"},
                                               {"flannel.1", "vxlan"},
                                               {"flannel-wg", "wireguard"},
                                               {"vxlan.calico", "vxlan"},
                                               {"kube-ipvs0", "dummy"}})
        EXPECT_TRUE(is_internal(name, kind)) << name;
    for (const auto& [name, kind] : Interfaces{{"br-lan", "bridge"},
                                               {"br-guest-network", "bridge"},
                                               {"br0", "bridge"},
                                               {"eth0", "veth"},
                                               {"tailscale0", "tun"},
                                               {"wg0", "wireguard"}})
        EXPECT_FALSE(is_internal(name, kind)) << name;
}

TEST(StatusItems, ADiskOrAnInterfaceTakesALabel) {
    const auto items =
        parse_items({"NAS=disk:/mnt/a=b,LAN=address:br-lan,ipv6:eth0,Used=disk -h,x"});
    ASSERT_EQ(items.size(), 4U);
    const auto fields = [](const Item& item) {
        return std::tuple(item.kind, item.label, item.argument);
    };
    EXPECT_EQ(fields(items[0]), fields({Item::Kind::Disk, U"NAS", "/mnt/a=b"}));
    EXPECT_EQ(fields(items[1]), fields({Item::Kind::Address, U"LAN", "br-lan"}));
    EXPECT_EQ(fields(items[2]), fields({Item::Kind::Ipv6, U"eth0", "eth0"}));
    EXPECT_EQ(fields(items[3]), fields({Item::Kind::Command, U"Used", "disk -h,x"}));
    for (const char* list :
         {"address:", "A=disk:usb", "address:a-name-that-is-too-long", "clock:13"})
        EXPECT_THROW(parse_items({list}), UsageError) << list;
}

TEST(StatusItems, NoPartOfAPathOrAnInterfaceIsACommand) {
    const std::pair<std::string, std::string> cases[] = {
        {"disk:/tmp/x=touch RAN", "/tmp/x=touch RAN"},
        {"cpu, disk:/=touch RAN", "/=touch RAN"},
        {"disk:/tmp/x=disk:/y", "/tmp/x=disk:/y"},
        {"A=disk:/tmp/x=touch RAN", "/tmp/x=touch RAN"},
        {"address:a=reboot", "a=reboot"},
        {"ipv6:a=reboot", "a=reboot"}};
    for (const auto& [list, argument] : cases) {
        const Item item = parse_items({list}).back();
        EXPECT_NE(item.kind, Item::Kind::Command) << list;
        EXPECT_EQ(item.argument, argument);
    }
    for (const char* list : {"disk:x=touch RAN", "disk:=touch RAN", "address:a=touch RAN"})
        EXPECT_THROW(parse_items({list}), UsageError) << list;
}

TEST(StatusItems, GivesFahrenheitAndTheTime) {
    Facts facts{};
    for (const auto& [heat, text] :
         {std::pair{48200, U"119°F"}, {0, U"32°F"}, {-40000, U"-40°F"}}) {
        facts.readings.millicelsius = heat;
        EXPECT_EQ(make_tiles({{Item::Kind::Temperature, {}, "F"}}, facts).at(0).value, text);
    }
    facts.time_of_day = 5;
    EXPECT_EQ(values_of("clock,clock:12", facts), (std::vector<Text>{U"00:05", U"12:05"}));
    facts.time_of_day = 13 * 60 + 59;
    EXPECT_EQ(values_of("clock,clock:12", facts), (std::vector<Text>{U"13:59", U"1:59"}));
}

TEST(StatusItems, ACommandTakesTheRestOfItsList) {
    const auto items = parse_items({"uptime, disk:/mnt/usb/,Fan=cut -d, -f1 a=b", "=date", "cpu"});
    ASSERT_EQ(items.size(), 5U);
    EXPECT_EQ(items[1].label, U"usb");
    EXPECT_EQ(items[2].label, U"Fan");
    EXPECT_EQ(items[2].argument, "cut -d, -f1 a=b");
    EXPECT_EQ(items[3].label, U"");
    EXPECT_EQ(items[4].kind, Item::Kind::Cpu);
    for (const char* list : {"", "cpu,,host", "ram", "Fan= ", "disk:usb"})
        EXPECT_THROW(parse_items({list}), Error) << list;
}

TEST(StatusItems, ShowsOutputAsATerminalWould) {
    Facts facts{};
    facts.command_outputs = {"\033[32mup\033[0m\t 3 \r\n\n21°C\n"};
    EXPECT_EQ(values_of("A=x", facts), (std::vector<Text>{U"up 3", U"21°C"}));
    facts.command_outputs = {"\xc4\xe0 ok\n"};
    EXPECT_EQ(values_of("A=x", facts), std::vector<Text>{U"\ufffd\ufffd ok"}) << "CP1251";
    facts.command_outputs = {"87%\n"};
    EXPECT_EQ(make_tiles(parse_items({"A=x"}), facts).at(0).percents, std::vector<uint8_t>{87});
}

TEST(StatusCommand, ALongOutputGivesItsFirstLinesAtOnce) {
    UserCommand command("seq 150000; sleep 600", 1000);
    EXPECT_EQ(finished_output(command, 0).substr(0, 6), "1\n2\n3\n");
}

TEST(StatusCommand, ReportsOutputAndFailure) {
    const std::pair<std::string, std::string> cases[] = {
        {"echo a | tr a b", "b\n"},
        {"exit 3", "failed"},
        {"echo inactive; exit 3", "inactive\n"},
        {"cat; sleep 600 & echo started", "started\n"},
        {"head -c 4094 /dev/zero; yes 夜 | head -c 300000", std::string(4094, '\0') + "…"}};
    for (const auto& [line, output] : cases) {
        UserCommand command(line, 1000);
        EXPECT_EQ(finished_output(command, 0), output) << line;
    }
}

TEST(StatusCommand, OneThatHangsIsStoppedAndTriedAgain) {
    const Machine machine;
    const std::string marker = machine.root + "/ran";
    UserCommand command("cat '" + marker + "' 2>&- || { echo again >'" + marker + "'; sleep 600; }",
                        1000);
    EXPECT_FALSE(command.update(0, true));
    for (int tries = 0; tries < 6000 && read_line(marker).empty(); tries++)
        usleep(10000);
    EXPECT_FALSE(command.update(9999, true));
    EXPECT_EQ(finished_output(command, 10000), "timed out");
    EXPECT_EQ(finished_output(command, 10000), "again\n");
}

TEST(StatusDashboard, ShiftsByAPixelAndLosesNone) {
    const Machine machine;
    Dashboard dashboard(parse_items({"host,address"}), glass_of({128, 64}), {.shift = 1000}, 0,
                        machine.root);
    const Bitmap first = picture_at(dashboard, 0);
    Millis now = 0;
    for (const auto& [x, y] : {std::pair{1, 0}, {2, 0}, {2, 1}, {1, 1}, {0, 1}, {0, 0}}) {
        EXPECT_TRUE(dashboard.update(now += 1000));
        Bitmap moved(first.size());
        moved.stamp(first, x, y);
        EXPECT_TRUE(dashboard.picture() == moved) << now;
        EXPECT_EQ(lit_count(moved), lit_count(first));
    }
}

TEST(StatusDashboard, TurnsPagesByTimeAndByButton) {
    const Machine machine;
    machine.write("/proc/meminfo", "MemTotal: 4 kB\nMemAvailable: 1 kB\n");
    Dashboard dashboard(parse_items({"memory,address"}), glass_of({96, 16}), {}, 0, machine.root);
    const auto at = [&](Millis now) { return picture_at(dashboard, now); };
    const Bitmap first = at(0);
    ASSERT_EQ(dashboard.page_count(), 2);
    EXPECT_TRUE(at(4999) == first);
    EXPECT_FALSE(at(5000) == first);
    dashboard.press(6000);
    EXPECT_TRUE(at(6000) == first);
    EXPECT_TRUE(at(10999) == first);
    EXPECT_FALSE(at(11000) == first);
}

TEST(StatusTraffic, CountsEachByteOnceOrNotAtAll) {
    using enum Address::Link;
    const auto sum = [](const std::vector<Address>& shown, const std::vector<Address>& others = {},
                        bool named = false) {
        std::vector<Address> all = shown;
        all.insert(all.end(), others.begin(), others.end());
        const TrafficSum terms = traffic_sum(shown, all, named);
        std::string text = terms ? "" : "unknown";
        for (const TrafficTerm& term : terms.value_or(std::vector<TrafficTerm>()))
            text += (term.is_subtracted ? "-" : "+") + term.interface;
        return text;
    };
    const auto on = [](const std::string& name, Address::Link link, bool uplink, bool forwards) {
        return Address{name, link, "192.0.2.1", uplink, uplink, forwards};
    };
    const Address wired = on("eth0", Wired, true, false), wifi = on("wlan0", Wifi, false, false);
    EXPECT_EQ(sum({}), "");
    EXPECT_EQ(sum({wired, wifi, wired}), "+eth0+wlan0");
    EXPECT_EQ(sum({wired, on("wg0", Virtual, false, false)}), "+eth0");

    const Address lan = on("eth0.1", Wired, false, true), guests = on("wlan0", Wifi, false, true),
                  ppp = on("ppp0", Virtual, true, true);
    Address trunk = on("eth0", Wired, true, true);
    trunk.vlans = {"eth0.1"};
    EXPECT_EQ(sum({on("eth0.2", Wired, true, true), lan, guests}), "+eth0.2");
    EXPECT_EQ(sum({trunk, lan}), "+eth0-eth0.1");
    EXPECT_EQ(sum({lan}, {ppp}), "+ppp0");
    EXPECT_EQ(sum({lan}, {ppp}, true), "+eth0.1");
    EXPECT_EQ(sum({lan, guests}), "unknown");
    trunk.vlans.resize(100);
    EXPECT_EQ(sum({trunk}), "unknown");
}

TEST(StatusTraffic, AVlanIsTakenOffItsParentAndAnUnknownSumIsLeftOut) {
    const Machine router;
    Sensors sensors(router.root);
    for (const Millis now : {0, 1000}) {
        router.write("/sys/class/net/eth0/statistics/rx_bytes", std::to_string(now * 7));
        router.write("/sys/class/net/eth0.1/statistics/rx_bytes", std::to_string(900 + now * 2));
        measure(sensors, now, {TrafficTerm{"eth0"}, TrafficTerm{"eth0.1", true}});
    }
    EXPECT_EQ(values_of("network", {sensors.readings()}), (std::vector<Text>{U"5.0K", U"0.0K"}));
    sensors.measure(2000, std::nullopt);
    for (sensors.collect(2000); sensors.is_awaited(); sensors.collect(2000))
        usleep(1000);
    EXPECT_EQ(values_of("network", {sensors.readings()}), std::vector<Text>{});
}

TEST(StatusDashboard, SleepsAlthoughNumbersChange) {
    const Machine machine;
    Dashboard dashboard(parse_items({"uptime,address"}), glass_of({128, 64}), {.awake = 60000}, 0,
                        machine.root);
    const auto lit_at = [&](Millis now) {
        machine.write("/proc/uptime", std::to_string(now));
        dashboard.update(now);
        return lit_count(dashboard.picture()) != 0;
    };
    EXPECT_TRUE(lit_at(59999));
    EXPECT_FALSE(lit_at(60000));
    dashboard.press(70000);
    EXPECT_TRUE(lit_at(129999));
    EXPECT_FALSE(lit_at(130000));

    const Address wired{"eth0", Address::Link::Wired, "10.0.0.2"};
    dashboard.set_addresses({wired}, 140000);
    EXPECT_TRUE(lit_at(140000));
    EXPECT_FALSE(lit_at(200000));
    // Neither an address that is not shown nor the loss of one is news.
    dashboard.set_addresses({wired, {"eth0", Address::Link::Wired, "2001:db8::1"}}, 210000);
    dashboard.set_addresses({}, 210000);
    EXPECT_FALSE(lit_at(210000));
}

TEST(StatusDashboard, InTheDarkHoursOnlyAPressWakesIt) {
    const Machine machine;
    Dashboard dashboard(parse_items({"address"}), glass_of({128, 64}),
                        {.dark = parse_hours("22:30-7", "--dark")}, 0, machine.root);
    Bitmap shown;
    const auto lit_at = [&](int time_of_day, Millis now) {
        dashboard.set_time_of_day(time_of_day);
        if (dashboard.update(now))
            shown = dashboard.picture();
        return lit_count(shown) != 0;
    };
    EXPECT_TRUE(lit_at(22 * 60 + 29, 0));
    EXPECT_FALSE(lit_at(22 * 60 + 30, 1000));
    dashboard.set_addresses({{"eth0", Address::Link::Wired, "10.0.0.2"}}, 2000);
    EXPECT_FALSE(lit_at(0, 2000));
    dashboard.press(3000);
    EXPECT_TRUE(lit_at(0, 62999));
    EXPECT_FALSE(lit_at(6 * 60 + 59, 63000));
    EXPECT_TRUE(lit_at(7 * 60, 64000));

    const Hours evening = parse_hours("18:00-24:00", "--dark");
    EXPECT_TRUE(evening.contains(23 * 60 + 59));
    EXPECT_FALSE(evening.contains(0));
    for (const char* text : {"", "22", "22-", "7-07:00", "25-7", "22:60-7", "10pm-7am", "1-2-3"})
        EXPECT_THROW(parse_hours(text, "--dark"), UsageError) << text;
}

} // namespace
} // namespace pmoled::status
