// SPDX-License-Identifier: GPL-2.0-only
// The Python package, as a member of the group video uses it.
#include "support/reference.hpp"
#include "support/test.hpp"

#include <csignal>
#include <sys/stat.h>

namespace pmoled::vm {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

// A Python program that runs what the test sends it. Starting one takes the guest seconds.
class Python {
public:
    explicit Python(const std::string& first = "", const User& user = video_user)
        : process_({"python3", "-uc", R"(
import sys, warnings, pmoled
from PIL import Image, ImageDraw
warnings.showwarning = lambda message, *place: print("warning:", message)
code = ""
for line in sys.stdin:
    if line != "#run\n":
        code += line
        continue
    try:
        exec(code)
    except Exception as error:
        print(f"{type(error).__name__}: {error}")
    code = ""
    print(end="#done")
)"},
                   user) {
        run(first);
    }

    // What the code printed, with its warnings and its exception.
    std::string output(const std::string& code) {
        const size_t start = process_.out().size();
        process_.send(code + "\n#run\n");
        const auto done = [&] { return process_.out().find("#done", start) != std::string::npos; };
        eventually([&] { return done() || !process_.running(); }, 4 * patience);
        EXPECT_TRUE(done()) << code << "\n" << process_.err();
        const std::string text = process_.out().substr(start);
        return text.substr(0, text.find("#done"));
    }

    void run(const std::string& code) { EXPECT_EQ(output(code), "") << code; }

    // Makes the variable `image`, of random pixels, and returns the same picture.
    Picture load(int width, int height) {
        const Picture picture = Picture::random(width, height, ++seed_);
        sim::write_pbm("/tmp/python.pbm", picture);
        run("image = Image.open('/tmp/python.pbm').copy()");
        return picture;
    }

    void exit() {
        const Result result = process_.wait();
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_EQ(result.err, "");
    }

    void kill() {
        process_.signal(SIGKILL);
        process_.wait();
    }

private:
    Process process_;
    uint32_t seed_ = 0;
};

TEST(PythonPanel, DrawsOnEveryBusAndThePictureOutlivesTheProgram) {
    Board i2c({.panel = "ssd1306-72x40"});
    Board spi({.panel = "sh1106-128x64", .bus = Bus::Spi4, .properties = {{"rotation", 90}}});
    Board spi3({.panel = "sh1108-160x160",
                .bus = Bus::Spi3,
                .properties = {{"label", std::string("front door")}}});
    Python python;

    const Picture small = python.load(72, 40);
    python.run("pmoled.Panel('" + i2c.name() + "').show(image)");
    const Picture tall = python.load(64, 128);
    python.run("panel = pmoled.Panel('sh1106-128x64'); panel.clear(); panel.show(image)");
    EXPECT_EQ(python.output("print(panel.size, panel.snapshot().tobytes() == image.tobytes())"),
              "(64, 128) True\n");
    const Picture large = python.load(160, 160);
    python.run("door = pmoled.Panel('front door'); door.show(image.convert('RGBA'))");
    EXPECT_EQ(python.output("print(pmoled.Panel('" + spi3.fb() + "'))"),
              "<pmoled.Panel front door (sh1108-160x160)>\n");
    EXPECT_THAT(python.output("pmoled.Panel()"),
                AllOf(StartsWith("NoPanelError: there are several panels"),
                      HasSubstr(i2c.name() + " (ssd1306-72x40)"), HasSubstr("front door")));

    python.kill();
    EXPECT_TRUE(i2c.wait_until_quiet() && spi.wait_until_quiet() && spi3.wait_until_quiet());
    EXPECT_TRUE(shows(i2c, small));
    EXPECT_TRUE(shows(spi, tall.rotated(90)));
    EXPECT_TRUE(shows(spi3, large));
}

TEST(PythonPanel, SharesTestsAndReleasesThePanelAsCppDoes) {
    Board board({.panel = "sh1106-128x64"});
    Python python("panel = pmoled.Panel(); panel.claim()");
    EXPECT_EQ(run({"oledctl", "clear"}).status, 6);
    Picture picture = python.load(128, 64);
    python.run("panel.show(image); dot = Image.new('1', (1, 1), 1 - bool(image.getpixel((9, 7))))");
    python.run("panel.show_at(dot, 9, 7)");
    picture.set(9, 7, !picture.get(9, 7));
    EXPECT_TRUE(shows_now(board, picture));

    const Picture notice = python.load(128, 64);
    python.run("pmoled.Panel().notice(image, 3600)");
    EXPECT_TRUE(shows_now(board, notice));
    EXPECT_THAT(python.output("panel.notice(image, -1)"), StartsWith("ValueError"));
    python.run("panel.end_notice()");
    EXPECT_TRUE(shows_now(board, picture));

    EXPECT_EQ(python.output("print(panel.selftest().ram, panel.fd() > 2)"), "Result.PASSED True\n");
    python.run("panel.release(); panel = pmoled.Panel()");
    EXPECT_TRUE(shows(board, Picture(128, 64)));

    ASSERT_EQ(run({"oledctl", "lend", "--start"}).status, 0);
    EXPECT_THAT(python.output("pmoled.Panel()"), StartsWith("BusyError"));
    EXPECT_THAT(python.output("panel.clear()"), StartsWith("NoPanelError"));
    ASSERT_EQ(run({"oledctl", "lend", "--end"}).status, 0);
}

TEST(PythonPanel, ControlsReachTheChip) {
    Board board({.properties = {{"pmoled,refresh-ms", 0}}});
    Python python("panel = pmoled.Panel()");
    const Picture picture = python.load(128, 64);

    python.run("panel.show(image); panel.contrast = 7; panel.invert = True");
    EXPECT_TRUE(shows(board, picture.inverted()));
    EXPECT_EQ(board.sim()->contrast(), 7);
    python.run("panel.power = False");
    EXPECT_FALSE(board.lit());
    EXPECT_EQ(python.output("print(panel.contrast, panel.invert, panel.power)"), "7 True False\n");
    EXPECT_THAT(python.output("pmoled.Panel().show(image)"), HasSubstr("is off"));
    python.run("panel.power = True; panel.invert = False");
    EXPECT_TRUE(shows(board, picture));

    EXPECT_EQ(
        python.output("old = panel.statistics(); panel.show(image); new = panel.statistics()\n"
                      "print(new.frames - old.frames, new.data_bytes - old.data_bytes)"),
        "1 0\n");

    EXPECT_EQ(python.output("print(panel.scroll('left').hardware)"), "True\n");
    EXPECT_EQ(python.output("print(panel.scroll('down-left', 7.5, hardware=False,"
                            "rows=range(8, 12), columns=range(20, 28)))"),
              "Scroll(speed=7.5, hardware=False)\n");
    const struct { int x = 20, y = 8, width = 8, height = 4; } band;
    EXPECT_TRUE(shows(board, reference::scrolled(picture, band, -3, 3)));
    python.run("panel.stop_scroll()");
    EXPECT_TRUE(shows(board, picture));

    for (const auto& [code, message] : std::vector<std::pair<std::string, std::string>>{
             {"panel.contrast = 256", "ValueError: the contrast must be from 0 to 255"},
             {"panel.contrast = 2**32", "ValueError"},
             {"panel.contrast = 0.5", "TypeError"},
             {"panel.power = 'off'", "TypeError"},
             {"panel.scroll('sideways')", "ValueError: the direction must be left, right"},
             {"panel.scroll('up', 0)", "ValueError: the speed must be from 0.1 to 500"},
             {"panel.scroll('up', rows=range(65))", "ValueError: rows must be a range within"},
             {"panel.show('cat.png')", "TypeError: expected a Pillow image"},
             {"panel.close(); panel.clear()", "ValueError: the panel has been closed"}})
        EXPECT_THAT(python.output(code), StartsWith(message));
    EXPECT_TRUE(shows_now(board, picture));
    EXPECT_EQ(board.sim()->contrast(), 7);
}

TEST(PythonPanel, TroubleIsNamedAndUnpluggingIsNone) {
    Python python;
    EXPECT_THAT(python.output("pmoled.Panel()"), StartsWith("NoPanelError: no panel found"));
    python.run("assert 'luma' not in sys.modules");

    Board board;
    EXPECT_THAT(
        python.output("pmoled.Panel('back')"),
        AllOf(StartsWith("NoPanelError: no panel is called 'back'"), HasSubstr(board.name())));
    EXPECT_THAT(python.output("pmoled.Panel('/dev/fb0')"), StartsWith("NoPanelError"));
    EXPECT_THAT(Python("", plain_user).output("pmoled.Panel()"),
                AllOf(StartsWith("AccessError"), HasSubstr("group 'video'")));

    // A Panel that has not drawn is in nobody's way.
    python.run("panel = pmoled.Panel()");
    Picture picture = python.load(128, 64);
    {
        Kms other(board.card());
        other.show(picture.inverted());
        EXPECT_THAT(python.output("panel.snapshot()"),
                    AllOf(StartsWith("AccessError"), HasSubstr("is another user's")));
        EXPECT_THAT(python.output("panel.show(image)"), StartsWith("BusyError: another program"));
    }
    python.run("panel.show(image)");
    EXPECT_TRUE(shows(board, picture));
    EXPECT_EQ(run({"oledctl", "clear"}).status, 6);

    board.unplug();
    picture = python.load(128, 64);
    python.run("panel.show(image)");
    EXPECT_TRUE(eventually([&] { return python.output("print(panel.connected)") == "False\n"; }));
    board.plug();
    EXPECT_TRUE(shows(board, picture));

    python.run("panel.close()");
    EXPECT_EQ(run({"oledctl", "clear"}).status, 0);
    python.run("panel = pmoled.Panel(); panel.show(image)");
    board.unbind();
    EXPECT_THAT(python.output("panel.show(image)"),
                AllOf(StartsWith("NoPanelError"), HasSubstr("has been removed")));
    board.bind();
    picture = python.load(128, 64);
    python.run("panel = pmoled.Panel(); panel.show(image)");
    EXPECT_TRUE(shows(board, picture));
}

TEST(PythonPanel, ChoosesThePanelThatOledctlDoes) {
    Board first({.bus = Bus::Spi4}), second, third({.panel = "sh1106-128x64"});
    Python python;
    const auto both_choose = [&](const std::string& name, const Board& board) {
        EXPECT_EQ(python.output("print(pmoled.Panel('" + name + "').name)"), board.name() + "\n");
        const std::string option = name.empty() ? "" : " -d " + name;
        EXPECT_THAT(shell("oledctl info --json" + option, {.user = video_user}).out,
                    HasSubstr("\"device\": \"" + board.name()));
    };

    chmod(first.card().c_str(), 0600);
    both_choose("ssd1306-128x64", second);
    EXPECT_THAT(python.output("pmoled.Panel()"),
                AllOf(HasSubstr("several panels"), Not(HasSubstr(first.name()))));
    chmod(second.card().c_str(), 0640);
    both_choose("", third);
    EXPECT_THAT(python.output("pmoled.Panel('ssd1306-128x64')"),
                StartsWith("AccessError: no permission to open " + second.card()));

    // A container has a node of its own, and may have none in /dev/dri.
    const std::string card = third.card();
    ASSERT_EQ(shell("cp -a " + card + " /dev/oled").status, 0);
    const Picture picture = python.load(128, 64);
    python.run("one, same = pmoled.Panel(), pmoled.Panel('/dev/oled'); one.clear(); same.clear()\n"
               "one.close(); same.close()");
    ASSERT_EQ(rename(card.c_str(), "/dev/oled-hidden"), 0);
    both_choose("/dev/oled", third);
    python.run("import os, pathlib; os.chdir('/dev'); panel = pmoled.Panel(pathlib.Path('oled'))\n"
               "os.chdir('/'); panel.show(image)");
    EXPECT_TRUE(shows(third, picture));
    EXPECT_THAT(python.output("pmoled.Panel('sh1106-128x64')"),
                AllOf(StartsWith("NoPanelError: there is no " + card), HasSubstr("container")));
    EXPECT_THAT(python.output("pmoled.Panel('/etc/passwd')"), HasSubstr("not a pmoled panel"));
    EXPECT_EQ(shell("rm /dev/oled && mv /dev/oled-hidden " + card).status, 0);
}

TEST(PythonPanel, TheStatusScreenGivesWayUntilThePanelIsClosed) {
    Board board;
    Process status({"oledctl", "status", "--return-after", "1s"}, video_user);
    Python python("panel = pmoled.Panel()");
    const Picture picture = python.load(128, 64);
    ASSERT_TRUE(eventually([&] { return board.glass().lit_count() > 0; })) << status.err();

    python.run("panel.show(image)");
    EXPECT_TRUE(shows(board, picture));
    EXPECT_FALSE(eventually([&] { return board.glass() != picture; }, 3s));
    python.run("panel.close()");
    EXPECT_TRUE(eventually([&] { return board.glass() != picture; }));
    EXPECT_TRUE(status.running()) << status.err();
}

// One program, with the real luma.oled on a board that has no driver, and with ours.
class PythonLuma : public testing::Test {
protected:
    PythonLuma() {
        const std::string imports = "from luma.core.interface.serial import i2c\n"
                                    "from luma.core.render import canvas\n"
                                    "from luma.core.virtual import terminal, viewport\n";
        theirs_.run(imports + "from luma.oled.device import ssd1306\n" +
                    "serial = i2c(port=" + std::to_string(bare_.bus_number()) + ")");
        ours_.run(imports + "from pmoled.luma import ssd1306\nserial = None");
    }

    // Returns the picture, which must be the same on both.
    Picture both(const std::string& code) {
        SCOPED_TRACE(code);
        EXPECT_EQ(ours_.output(code), theirs_.output(code));
        return compare();
    }

    Picture compare() {
        EXPECT_TRUE(shows(board_, bare_.glass()));
        return bare_.glass();
    }

    Board bare_{{.reset_line = false, .node = false, .strict = false}};
    Board board_{{.panel = "sh1106-128x64", .bus = Bus::Spi4}};
    Python theirs_{"", {}}, ours_;
};

TEST_F(PythonLuma, BehavesAsLumaOled) {
    const std::string scene = R"(
with canvas(device) as draw:
    draw.rectangle(device.bounding_box, outline="white")
    draw.ellipse((5, 20, 40, 50), fill=1)
    draw.text((3, 3), "luma", fill=255)
print(device.size, device.width, device.height, device.mode, device.rotate, device.persist)
)";
    for (const std::string rotate : {"1", "2", "3", "0"})
        EXPECT_GT(both("device = ssd1306(serial, rotate=" + rotate + ")" + scene).lit_count(), 999);
    EXPECT_GT(both("with canvas(device, dither=True) as draw:\n"
                   "    draw.rectangle((9, 9, 99, 49), fill='red')")
                  .lit_count(),
              999);
    EXPECT_GT(both("view = viewport(device, 256, 128)\n"
                   "with canvas(view) as draw: draw.line((0, 0, 255, 127), fill='white')\n"
                   "view.set_position((70, 20))")
                  .lit_count(),
              50);
    const Picture text = both("screen = terminal(device, animate=False)\n"
                              "for n in range(7): screen.puts(f'line {n}\\n')\n"
                              "screen.flush()");
    EXPECT_GT(text.lit_count(), 100);

    // This is the manual's way for a program that takes luma's options.
    const std::string options = "from luma.core import cmdline\n"
                                "args = cmdline.create_parser('').parse_args(['-r1', '--i2c-port=" +
                                std::to_string(bare_.bus_number()) + "'])\n";
    EXPECT_EQ(ours_.output(options + "from pmoled.luma import Device\n" +
                           "device = Device(None, args.width, args.height, args.rotate)" + scene),
              theirs_.output(options + "device = cmdline.create_device(args)" + scene));
    const Picture turned = compare();
    EXPECT_GT(turned.lit_count(), 999);

    both("device.contrast(33)");
    EXPECT_EQ(board_.sim()->contrast(), 33);
    both("device.hide()");
    EXPECT_FALSE(board_.lit());
    EXPECT_EQ(both("device.show()"), turned);
    EXPECT_EQ(both("device.command(0xA7)"), turned.inverted());
    EXPECT_THAT(ours_.output("device.command(0x2F)"), HasSubstr("oledctl run"));
    EXPECT_THAT(ours_.output("ssd1306(name='back')"), StartsWith("DeviceNotFoundError"));

    both("device.hide()");
    theirs_.exit();
    ours_.exit();
    EXPECT_EQ(compare().lit_count(), 0);
    // Unlike luma.oled, the next program may not switch the panel on.
    EXPECT_EQ(run({"oledctl", "testcard"}).status, 0);
    EXPECT_GT(board_.glass().lit_count(), 0);
}

TEST_F(PythonLuma, PersistKeepsThePicture) {
    const Picture picture = both("device = ssd1306(serial); device.persist = True\n"
                                 "with canvas(device) as draw: draw.point((1, 2), fill=1)");
    EXPECT_EQ(picture.lit_count(), 1);
    theirs_.exit();
    ours_.exit();
    board_.wait_until_quiet();
    EXPECT_EQ(compare(), picture);
}

TEST(PythonAdafruit, ShowsItsBufferAndControlsThePanel) {
    Board board({.panel = "ssd1306-128x32", .bus = Bus::Spi4});
    Python python("import pmoled.adafruit as adafruit_ssd1306\n"
                  "oled = adafruit_ssd1306.SSD1306_I2C(128, 32, None, addr=0x3D, reset=None)");
    Picture picture = python.load(128, 32);
    python.run("oled.image(image); oled.pixel(0, 0, 1); oled.buffer[2] |= 1");
    EXPECT_EQ(board.glass().lit_count(), 0);
    picture.set(0, 0);
    picture.set(1, 0);
    python.run("oled.write_framebuf()");
    EXPECT_TRUE(shows(board, picture));
    // These are the public methods of adafruit_ssd1306's classes and of adafruit_framebuf's.
    python.run("for method in '''blit circle contrast fill fill_rect hline image init_display\n"
               "        invert line pixel poweroff poweron rect rotate scroll show text vline\n"
               "        write_cmd write_framebuf'''.split(): getattr(oled, method)");

    python.run("for byte in (0x81, 0x44, adafruit_ssd1306.SET_DISP_START_LINE | 61):\n"
               "    oled.write_cmd(byte)");
    EXPECT_TRUE(shows(board, reference::shifted(picture, 0, 3)));
    EXPECT_EQ(board.sim()->contrast(), 0x44);
    EXPECT_THAT(python.output("oled.write_cmd(0x40); oled.write_cmd(0x2F)"),
                HasSubstr("oledctl run"));

    python.run("oled.rotate(False); oled.show(); oled.invert(True); oled.contrast(9)");
    EXPECT_TRUE(shows(board, picture.rotated(180).inverted()));
    EXPECT_EQ(board.sim()->contrast(), 9);
    python.run("oled.poweroff(); assert not oled.power");
    EXPECT_FALSE(board.lit());
    python.run("oled.poweron()");
    EXPECT_TRUE(shows(board, picture.rotated(180).inverted()));

    // A new display starts afresh, and one of another size is centred.
    python.run("oled.poweroff()");
    EXPECT_EQ(
        python.output("oled = adafruit_ssd1306.SSD1306_SPI(128, 64, None, None, None, None)"),
        "warning: the program draws 128x64, but the panel is 128x32; the picture is centred\n");
    python.run("oled.buffer[2 * 128 + 5] = 1; oled.show()");
    python.exit();
    Picture dot(128, 32);
    dot.set(5, 0);
    board.wait_until_quiet();
    EXPECT_TRUE(shows(board, dot));
    EXPECT_GT(board.sim()->contrast(), 9);
}

TEST(PythonPorted, ADeviceStartsWithTheSavedContrastAndInversion) {
    Board board({.properties = {{"label", std::string("a/b 1%")}, {"pmoled,contrast", 99}}});
    Python python("import pmoled.adafruit, pmoled.luma");
    const auto starts_with = [&](int contrast, const Picture& blank) {
        for (const std::string device : {"luma.ssd1306()", "adafruit.SSD1306_I2C(128, 64, None)"}) {
            python.run("panel = pmoled.Panel(); panel.contrast = 1; panel.invert ^= True\n"
                       "device = pmoled." +
                       device);
            EXPECT_EQ(board.sim()->contrast(), contrast) << device;
            EXPECT_TRUE(shows(board, blank)) << device;
        }
    };
    const Picture dark(128, 64);
    const std::string file = "/etc/pmoled/a%2Fb 1%25.conf";

    starts_with(99, dark);
    EXPECT_EQ(shell("oledctl contrast 20 && oledctl invert on && oledctl save").status, 0);
    starts_with(20, dark.inverted());
    python.run("device = pmoled.luma.ssd1306(); device.contrast(200); device.cleanup()");
    EXPECT_EQ(board.sim()->contrast(), 20);
    EXPECT_TRUE(shows(board, dark.inverted()));

    write_file(file, "\xef\xbb\xbfVersion=1\r\n Contrast\xc2\xa0= '0x1E' # 5\r\n#invert = on\r\n");
    starts_with(30, dark);
    for (const char* damaged : {"version = 1\ninvert = on\ncontrast = 256", "contrast = 20",
                                "version = 1\ncontrast = \xff"}) {
        write_file(file, damaged);
        starts_with(99, dark);
    }
    shell("rm -r /etc/pmoled");
}

TEST(PythonExamples, Run) {
    const std::string examples = "/usr/share/doc/pmoled/examples/";
    Board board({.panel = "ssd1306-96x16"});
    Process clock({examples + "luma_clock.py"}, video_user);
    EXPECT_TRUE(eventually([&] { return board.glass().lit_count() > 30; }, 4 * patience));
    clock.signal(SIGINT);
    EXPECT_EQ(clock.wait().status, 0);
    EXPECT_TRUE(shows(board, Picture(96, 16)));

    const Result hello = run({examples + "hello.py"}, {.user = video_user});
    EXPECT_EQ(hello.status, 0) << hello;
    EXPECT_TRUE(board.glass().get(95, 15));
    const int plain = board.glass().lit_count();
    EXPECT_GT(plain, 2 * (96 + 16) + 30);
    const Result japanese = shell("sed 's/Hello!/Jóga 東京/' " + examples + "hello.py | python3");
    EXPECT_EQ(japanese.status, 0) << japanese;
    EXPECT_NE(board.glass().lit_count(), plain);
}

} // namespace
} // namespace pmoled::vm
