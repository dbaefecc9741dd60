// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl_run.hpp"
#include "support/fbdev_map.hpp"

#include <arpa/inet.h>
#include <atomic>
#include <csignal>
#include <linux/fuse.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/stat.h>

namespace pmoled::vm {
namespace {

using namespace ctl;

/// A screen whose picture does not change by itself.
Words steady_status(Words more = {}) {
    const Words items{"status", "--shift=off", "--items", "host,address,Fan=echo 40%"};
    more.insert(more.begin(), items.begin(), items.end());
    return more;
}

/// What that screen looks like now. Leaves the panel dark.
Picture steady_picture(Board& board) {
    output(steady_status({"--once"}));
    const Picture picture = board.glass();
    EXPECT_GT(picture.lit_count(), 100);
    output({"clear"});
    return picture;
}

/// Whether the panel has only this picture for three of the status screen's updates.
bool keeps(Board& board, const Picture& picture) {
    return !eventually([&] { return board.glass() != picture; }, 3s);
}

void must_run(const std::string& line) {
    const Result result = shell(line);
    EXPECT_EQ(result.status, 0) << line << ": " << result;
}

/// Words in the status screen's largest letters, to be looked for anywhere on the glass.
class Phrase {
public:
    Phrase(Board& board, const std::string& text) {
        output({"status", "--once", "--items", "=echo " + text});
        const Picture glass = board.glass();
        for (int y = 0; y < glass.height(); y++)
            for (int x = 0; x < glass.width(); x++)
                if (glass.get(x, y))
                    lit_.emplace_back(x, y);
        output({"clear"});
    }

    bool is_in(const Picture& glass) const {
        const auto [first_x, first_y] = lit_.at(0);
        for (int y = 0; y < glass.height(); y++)
            for (int x = 0; x < glass.width(); x++)
                if (glass.get(x, y) && is_at(glass, x - first_x, y - first_y))
                    return true;
        return false;
    }

    testing::AssertionResult comes_on(Board& board) const {
        if (eventually([&] { return is_in(board.glass()); }))
            return testing::AssertionSuccess();
        return testing::AssertionFailure() << "it is not in\n" << board.glass();
    }

private:
    bool is_at(const Picture& glass, int right, int down) const {
        for (const auto& [x, y] : lit_)
            if (x + right < 0 || x + right >= glass.width() || y + down >= glass.height() ||
                !glass.get(x + right, y + down))
                return false;
        return true;
    }

    std::vector<std::pair<int, int>> lit_;
};

/// A FUSE file system whose server takes a request and never answers. Not even SIGKILL ends a
/// process that waits for it.
class StalledMount {
public:
    static constexpr const char* path = "/tmp/share";

    StalledMount() {
        mkdir(path, 0755);
        const std::string options =
            "rootmode=40000,user_id=0,group_id=0,allow_other,fd=" + std::to_string(server_.fd());
        check(mount("stalled", path, "fuse", 0, options.c_str()), "mount with FUSE");
        const struct {
            fuse_out_header head;
            uint32_t major, minor;
        } reply{{sizeof reply, 0, take_request()}, FUSE_KERNEL_VERSION, 22};
        check(write(server_.fd(), &reply, sizeof reply), "start the file system");
    }
    ~StalledMount() { umount2(path, MNT_DETACH); }

    /// Waits for a request, and returns its number.
    uint64_t take_request() {
        std::vector<uint64_t> request(FUSE_MIN_READ_BUFFER);
        if (!eventually([&] { return read(server_.fd(), request.data(), 8 * request.size()) > 0; }))
            throw std::runtime_error("nothing asked the file system");
        return reinterpret_cast<const fuse_in_header*>(request.data())->unique;
    }

private:
    File server_{"/dev/fuse", O_RDWR | O_NONBLOCK};
};

TEST(Status, DrawsOnPanelsOfEveryShape) {
    const BoardOptions boards[] = {{},
                                   {.panel = "tw-ol069s1"},
                                   {.panel = "sh1108-160x160", .bus = Bus::Spi4},
                                   {.panel = "ssd1306-128x32", .properties = {{"rotation", 90}}}};
    for (const BoardOptions& options : boards) {
        Board board(options);
        Process status(command({"status"}), video_user);
        EXPECT_TRUE(eventually([&] { return board.glass().lit_count() > 150; })) << status.err();
        board.wait_until_quiet();
        save_picture(board.glass(), options.panel);
        // Figures that have stopped would mislead.
        status.signal(SIGTERM);
        const Result result = status.wait();
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_EQ(result.err, "");
        EXPECT_TRUE(eventually([&] { return board.glass().lit_count() == 0; }));
    }
    EXPECT_THAT(message(2, {"status", "--items", "cpu,ram"}), HasSubstr("not 'ram'"));
}

TEST(Status, AHungCommandDoesNotStopTheScreen) {
    Board board;
    Process status(command({"status", "-i", "A=sleep 987", "-i", "B=cat /proc/uptime",
                            "--command-interval=1s"}),
                   video_user);
    for (int change = 0; change < 4; change++) {
        const Picture before = board.glass();
        ASSERT_TRUE(eventually([&] { return board.glass() != before; })) << status.err();
        board.wait_until_quiet();
    }
    status.signal(SIGINT);
    EXPECT_EQ(status.wait().status, 0);
    EXPECT_TRUE(eventually([] { return shell("ps | grep 'sleep 98[7]'").status == 1; }));
}

TEST(Status, AStalledMountHoldsUpNeitherTheScreenNorASignal) {
    Board board;
    const Phrase timed_out(board, "timed out"), not_mounted(board, "not mounted"),
        full(board, "100%");
    StalledMount share;
    must_run("mkdir -p /tmp/usb");
    Process status(command({"status", "--items=disk:/tmp/share,disk:/tmp/usb"}), video_user);
    share.take_request();
    EXPECT_TRUE(not_mounted.comes_on(board));
    EXPECT_TRUE(timed_out.comes_on(board));
    must_run("mount -t tmpfs -o size=4k tmpfs /tmp/usb && echo >/tmp/usb/file");
    EXPECT_TRUE(full.comes_on(board));

    status.signal(SIGTERM);
    const Result result = status.wait();
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, AllOf(HasSubstr("/tmp/share: timed out"), HasSubstr("/tmp/usb: not")));
    EXPECT_TRUE(shows(board, Picture(128, 64)));
    must_run("umount /tmp/usb");
}

TEST(Status, ShowsTheAddressThatReachesTheMachine) {
    Board board;
    const Phrase none(board, "no network"), first(board, "192.168.1.1"), second(board, "10.4.5.6"),
        inner(board, "172.30.32.1");
    const auto add = [](const std::string& name, const std::string& kind, const std::string& ip) {
        must_run("n=" + name + "; ip link add $n type " + kind + " && ip address add " + ip +
                 "/24 dev $n && ip link set $n up");
    };
    must_run("modprobe dummy numdummies=0 && modprobe bridge");
    add("hassio", "bridge", "172.30.32.1");
    add("anybridge", "bridge", "172.30.40.1");
    add("flannel.1", "dummy", "10.42.0.1");
    Process status(command({"status", "--items=address,=address:hassio", "--page-time=off"}),
                   video_user);
    EXPECT_TRUE(inner.comes_on(board));
    EXPECT_TRUE(none.comes_on(board));
    add("br-lan", "bridge", "192.168.1.1");
    EXPECT_TRUE(first.comes_on(board));

    // The new address is shown first, and the next turn is the first in their order.
    must_run("ip address add 10.4.5.6/24 dev br-lan");
    EXPECT_TRUE(second.comes_on(board));
    status.signal(SIGUSR1);
    EXPECT_TRUE(first.comes_on(board));
    must_run("ip route add default via 10.4.5.1");
    EXPECT_TRUE(second.comes_on(board));
    must_run("ip route replace default via 10.4.5.1 src 192.168.1.1");
    EXPECT_TRUE(first.comes_on(board));
    must_run("rmmod dummy bridge");
}

TEST(Status, AFolderThatItMayNotListGetsTheFigureOfItsDisk) {
    Board board;
    must_run("mkdir /tmp/disk && mount -t tmpfs -o size=1m none /tmp/disk && "
             "mkdir -m 700 /tmp/disk/private /tmp/disk/private/inner");
    const auto picture_of = [&](const std::string& path, const std::string& warning) {
        const Result result =
            run(command({"status", "--once", "--items=D=disk:" + path}), {.user = video_user});
        EXPECT_EQ(result.err.empty(), warning.empty()) << result;
        EXPECT_THAT(result.err, HasSubstr(warning));
        return board.glass();
    };
    const Phrase no_access(board, "no access");
    const Picture whole_disk = picture_of("/tmp/disk", "");
    EXPECT_TRUE(no_access.is_in(picture_of("/tmp/disk/private/inner", "Permission denied")));
    EXPECT_EQ(picture_of("/tmp/disk/private", ""), whole_disk);
    must_run("umount /tmp/disk && rmdir /tmp/disk");
}

TEST(Status, APathIsNotRun) {
    Board board;
    const Result result = shell("cd /tmp && oledctl status --once --items 'disk:/tmp/x=touch RAN'");
    EXPECT_THAT(result.err, HasSubstr("the disk at /tmp/x=touch RAN"));
    EXPECT_NE(unlink("/tmp/RAN"), 0);
}

TEST(Status, ARoutersTrafficIsThatOfItsUplink) {
    Board board;
    // A dummy interface counts what is sent to it, and then drops it. IPv6 would send by itself.
    must_run("modprobe dummy numdummies=0 && modprobe 8021q && cd /proc/sys/net && "
             "echo 1 >ipv6/conf/default/disable_ipv6 && echo 1 >ipv4/ip_forward && "
             "ip link add trunk type dummy && ip link set trunk up && for n in 1 2; do "
             "ip link add link trunk name trunk.$n type vlan id $n && ip link set trunk.$n up && "
             "ip address add 10.0.$n.1/24 dev trunk.$n || exit; done && "
             "ip route add default via 10.0.2.2");
    const auto picture_while_sending_to = [&](const char* address) {
        const std::jthread sender([address](const std::stop_token& stop) {
            const File udp(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0));
            const sockaddr_in to{AF_INET, htons(9), {inet_addr(address)}, {}};
            const char bytes[1400] = {};
            for (; !stop.stop_requested(); usleep(10'000))
                sendto(udp.fd(), bytes, sizeof bytes, 0, reinterpret_cast<const sockaddr*>(&to),
                       sizeof to);
        });
        output({"status", "--once", "--items=network"});
        return board.glass();
    };
    output({"status", "--once", "--items=network"});
    const Picture idle = board.glass();
    EXPECT_TRUE(same_picture(picture_while_sending_to("10.0.1.2"), idle));
    EXPECT_TRUE(eventually([&] { return picture_while_sending_to("10.0.2.2") != idle; }));
    must_run("ip link delete trunk && rmmod 8021q dummy && cd /proc/sys/net && "
             "echo 0 >ipv6/conf/default/disable_ipv6 && echo 0 >ipv4/ip_forward");
}

TEST(Status, ShowsTheHostFromAContainerWithOnlyTheCardsNode) {
    Board board;
    must_run("mkdir -p /tmp/pool /host && mount -t tmpfs -o size=1m tmpfs /tmp/pool");
    const std::string items =
        "status --shift=off --return-after=1h --items host,address,Pool=disk:";
    must_run("oledctl " + items + "/tmp/pool --once");
    const Picture ours = board.glass(), theirs = Picture::random(128, 64, 1);
    const std::string in_container =
        "cp -a " + board.card() + " /tmp/oled && exec unshare -m -p -f --mount-proc sh -c '" +
        "mount -o rbind / /host && mount -t tmpfs tmpfs /dev && mv /tmp/oled /dev && " +
        "umount /tmp/pool && exec oledctl -d /dev/oled " + items + "/host/tmp/pool";
    must_run("oledctl clear && " + in_container + " --once'");
    EXPECT_TRUE(shows(board, ours));
    output({"clear"});
    {
        Process container({"sh", "-c", in_container + "'"});
        ASSERT_TRUE(shows(board, ours)) << container.err();
        // It gives way to fbdev, though it has never seen a /dev/fbN.
        write_file(board.fb(), fbdev_bytes(board.fb(), theirs));
        EXPECT_TRUE(shows(board, theirs));
        EXPECT_TRUE(keeps(board, theirs));
    }
    must_run("umount -l /tmp/pool");
}

TEST(Status, TheDarkHoursFollowTheTimeZone) {
    // Installs a zone in which it is now so many minutes after midnight.
    const auto set_zone = [](int minutes) {
        const uint32_t offset = htobe32(minutes * 60 - time(nullptr) % 86400);
        std::string zone = "TZif" + std::string(50, '\0');
        zone[39] = 1; // The zone has one offset,
        zone[43] = 4; // and four bytes of names.
        zone.replace(44, 4, reinterpret_cast<const char*>(&offset), 4).replace(50, 3, "ANY");
        write_file("/etc/localtime~", zone);
        check(rename("/etc/localtime~", "/etc/localtime"), "install the zone");
    };
    Board board;
    const auto comes_to_be_lit = [&](bool lit) {
        return eventually([&] { return (board.glass().lit_count() > 500) == lit; });
    };
    set_zone(12 * 60);
    Process status(command({"status", "--items=clock", "--dark=23:00-01:00"}), video_user);
    ASSERT_TRUE(comes_to_be_lit(true)) << status.err();
    set_zone(30);
    EXPECT_TRUE(shows(board, Picture(128, 64)));
    set_zone(60);
    EXPECT_TRUE(comes_to_be_lit(true));
    set_zone(23 * 60);
    EXPECT_TRUE(shows(board, Picture(128, 64)));
    status.signal(SIGUSR1);
    EXPECT_TRUE(comes_to_be_lit(true));
    unlink("/etc/localtime");
}

TEST(Status, GivesWayToAKmsProgramForAsLongAsItRuns) {
    Board board;
    const Picture ours = steady_picture(board), theirs = Picture::random(128, 64, 1);
    std::optional<Kms> program(std::in_place, board.card());
    program->show(theirs);
    Process status(command(steady_status({"--return-after=100ms"})), video_user);
    EXPECT_TRUE(keeps(board, theirs));
    program.reset();
    ASSERT_TRUE(shows(board, ours)) << status.err();

    program.emplace(board.card());
    program->show(theirs);
    EXPECT_TRUE(keeps(board, theirs));
    program.reset();
    EXPECT_TRUE(shows(board, ours));
    board.unbind();
    EXPECT_EQ(status.wait().status, 4);
}

TEST(Status, AKmsProgramGetsTheCardAtAnyInstant) {
    Board board;
    const std::string card = board.card();
    const Picture theirs = Picture::random(128, 64, 1), dark(128, 64);
    // Opens the card as fast as it can, and must be its master each time, until the status screen
    // has drawn three pictures. Its shift makes each differ from the last.
    const auto open_until_it_has_drawn = [&] {
        Picture last = board.glass();
        const auto deadline = std::chrono::steady_clock::now() + patience;
        for (int drawn = 0; drawn < 3;) {
            ASSERT_TRUE(drmIsMaster(File(card).fd()));
            ASSERT_TRUE(std::chrono::steady_clock::now() < deadline);
            const Picture now = board.glass();
            drawn += now != last && now != dark;
            last = now;
        }
    };
    for (int start = 0; start < 2; start++) {
        Process status(command({"status", "--items=host", "--shift=100ms", "--return-after=100ms"}),
                       video_user);
        for (int round = 0; round < 2; round++) {
            ASSERT_NO_FATAL_FAILURE(open_until_it_has_drawn()) << status.err();
            for (int program = 0; program < 3; program++) {
                Kms kms(card);
                kms.show(theirs);
                ASSERT_TRUE(shows_now(board, theirs));
            }
        }
    }
}

TEST(Status, LeavesAMessageUpAndThenComesBack) {
    Board board;
    output({"text", "Hello"});
    const Picture hello = board.glass(), ours = steady_picture(board);
    {
        Process status(command(steady_status({"--return-after=1h"})), video_user);
        ASSERT_TRUE(shows(board, ours)) << status.err();
        output({"text", "Hello"});
        EXPECT_TRUE(keeps(board, hello));
        status.signal(SIGUSR1);
        EXPECT_TRUE(shows(board, ours));
        output({"clear"});
    }
    Process status(command(steady_status({"--return-after=1s"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    output({"text", "Hello"});
    EXPECT_TRUE(shows(board, ours));
}

TEST(Status, GivesWayToPythonAndToAnotherStatusScreen) {
    Board board;
    const Picture ours = steady_picture(board);
    Process status(command(steady_status({"--return-after=100ms"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    Process python({"python3", "-c",
                    "import sys, pmoled, PIL.Image\n"
                    "panel = pmoled.Panel()\n"
                    "panel.show(PIL.Image.new('1', panel.size, 1))\n"
                    "sys.stdin.read()"},
                   video_user);
    ASSERT_TRUE(shows(board, Picture(128, 64, true), 2 * patience)) << python.err();
    EXPECT_TRUE(keeps(board, Picture(128, 64, true)));
    EXPECT_EQ(python.wait().status, 0);
    ASSERT_TRUE(shows(board, ours));

    Process second(command({"status", "--awake=100ms"}), video_user);
    ASSERT_TRUE(shows(board, Picture(128, 64))) << second.err();
    second.signal(SIGTERM);
    EXPECT_TRUE(shows(board, ours));
}

TEST(Status, GivesWayToFbdev) {
    Board board;
    const Picture ours = steady_picture(board);
    Process status(command(steady_status({"--return-after=1h"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    // Also over a picture that was left while the status screen had the card open.
    for (const int seed : {1, 2}) {
        const Picture written = Picture::random(128, 64, seed);
        write_file(board.fb(), fbdev_bytes(board.fb(), written));
        EXPECT_TRUE(shows(board, written)) << seed;
        output({"text", "Hello"});
    }

    const Picture mapped = Picture::random(128, 64, 3);
    const std::string bytes = fbdev_bytes(board.fb(), mapped);
    FbdevMap mapping(board.fb(), bytes.size());
    status.signal(SIGUSR1);
    EXPECT_TRUE(shows(board, ours));
    mapping.store(bytes);
    EXPECT_TRUE(shows(board, mapped));
}

TEST(Status, CoversTheConsoleUntilItEnds) {
    Board board;
    const Picture ours = steady_picture(board);
    Console console(board);
    console.show_cursor(true);
    Process status(command(steady_status({"--return-after=1h"})), video_user);
    ASSERT_TRUE(shows(board, ours)) << status.err();
    console.print("A kernel message\r\nand another\r\n");
    EXPECT_TRUE(keeps(board, ours));
    console.show_cursor(false);
    status.signal(SIGTERM);
    EXPECT_TRUE(shows(board, Console::expected(128, 64)));
}

TEST(Status, ASignalAButtonOrANewAddressWakesIt) {
    std::atomic<bool> woke = false;
    Board board;
    const Picture dark(128, 64);
    ASSERT_EQ(shell("modprobe dummy && ip link set dummy0 up").status, 0);
    const std::string chip = board.gpio_chip();
    const std::string button = "/sys/bus/gpio/devices/" + chip.substr(5) + "/../button";
    // On a busy machine it may be asleep again before this thread gets to look.
    board.observe([&](const BusEvent&, const sim::Simulator& panel) {
        woke = woke || panel.glass().lit_count() != 0;
    });
    const auto wakes_and_sleeps = [&] {
        const bool both = eventually([&] { return board.glass() == dark && woke; });
        woke = false;
        return both;
    };
    Process status(command({"status", "--awake=2s", "--button", chip + ":2"}));
    ASSERT_TRUE(eventually([&] {
        gpio_v2_line_info line{};
        line.offset = 2;
        check(ioctl(File(chip).fd(), GPIO_V2_GET_LINEINFO_IOCTL, &line), "read the line's state");
        return (line.flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP) != 0;
    })) << status.err();
    ASSERT_TRUE(eventually([&] {
        if (board.glass() == dark && !woke)
            status.signal(SIGUSR1);
        return woke.load();
    }));
    ASSERT_TRUE(wakes_and_sleeps());

    write_file(button, "1");
    EXPECT_TRUE(wakes_and_sleeps());
    write_file(button, "0");
    EXPECT_TRUE(keeps(board, dark));
    status.signal(SIGUSR1);
    EXPECT_TRUE(wakes_and_sleeps());
    EXPECT_EQ(shell("ip address add 192.0.2.7/24 dev dummy0").status, 0);
    EXPECT_TRUE(wakes_and_sleeps());
    EXPECT_EQ(shell("rmmod dummy").status, 0);
}

} // namespace
} // namespace pmoled::vm
