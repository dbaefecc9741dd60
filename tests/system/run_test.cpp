// SPDX-License-Identifier: GPL-2.0-only
// The pictures of real programs under "oledctl run", judged on the glass.
#include "under_run.hpp"

namespace pmoled::vm::ctl {
namespace {

// Shows each PBM file that is named on its input, and then reads the fan's register.
const std::string luma_program = R"(
import sys
from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image
import smbus
port = int(sys.argv[2])
screen = getattr(device, sys.argv[1])(i2c(port=port))
screen.persist = sys.argv[3] == "persist"
fan = smbus.SMBus(port)
for number, line in enumerate(sys.stdin):
    screen.display(Image.open(line.strip()))
    fan.write_byte_data(0x1a, 5, 40 + number)
    print("fan", fan.read_byte_data(0x1a, 5), flush=True)
)";

void play_luma_through_unplugging(const std::string& chip, bool persist) {
    Board board({.panel = chip + "-128x64", .second_address = 0x1a});
    share_bus(board);
    Process luma(under_run({}, {"python3", "-c", luma_program, chip,
                                std::to_string(board.bus_number()), persist ? "persist" : "no"}),
                 pi_user);
    for (int frame = 0; frame < 3; frame++) {
        const std::string path = "/tmp/frame" + std::to_string(frame) + ".pbm";
        sim::write_pbm(path, noise(frame));
        if (frame == 1)
            board.unplug();
        luma.send(path + "\n");
        ASSERT_TRUE(luma.wait_for_output("fan 4" + std::to_string(frame), 4 * patience))
            << luma.err();
        if (frame == 1)
            board.plug();
        EXPECT_TRUE(shows(board, noise(frame)));
    }
    EXPECT_EQ(board.sim()->contrast(), chip == "sh1106" ? 0x7f : 0xcf);

    const Result result = luma.wait();
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.err, "");
    EXPECT_TRUE(shows_now(board, persist ? noise(2) : Picture(128, 64)));
    // What draws next is seen.
    output({"testcard"});
    EXPECT_GT(board.glass().lit_count(), 0);
}

TEST(Run, LumaOnAnSsd1306) {
    play_luma_through_unplugging("ssd1306", false);
}

TEST(Run, LumaOnAnSh1106) {
    play_luma_through_unplugging("sh1106", true);
}

TEST(Run, ACProgramByEachWayToOpenAndWrite) {
    Board board({.panel = "sh1106-128x64", .bus = Bus::Spi4});
    uint32_t seed = 0;
    for (const auto& [open, write] : {std::pair{"open", "write"},
                                      {"open64", "rdwr"},
                                      {"openat", "smbus"},
                                      {"fopen", "stdio"}}) {
        const Result result =
            succeed(under_run({"--as", "ssd1306-128x64"}, c_program("/dev/i2c-1", open, write)),
                    start_up(noise(++seed)));
        EXPECT_EQ(result.err, "");
        EXPECT_TRUE(shows_now(board, noise(seed))) << open;
    }
}

TEST(Run, AProgramThatWritesAByteAtATimeHasEachFrameShown) {
    Board board;
    uint32_t seed = 0;
    for (const char* write : {"write", "rdwr", "smbus"}) {
        std::vector<Picture> unseen{noise(++seed), noise(++seed), noise(++seed)};
        const std::string trace = start_up(unseen[0]) + pages(unseen[1]) + pages(unseen[2]);
        board.observe([&](const BusEvent&, const sim::Simulator& chip) {
            if (!unseen.empty() && chip.glass() == unseen.front())
                unseen.erase(unseen.begin());
        });
        succeed(under_run({}, c_program(board.bus_device(), "open", write)), byte_by_byte(trace));
        EXPECT_TRUE(shows_now(board, noise(seed))) << write;
        board.observe({});
        EXPECT_EQ(unseen.size(), 0U) << write;
    }
}

// Short writes are not answered, and must still keep their order with those of another file.
const std::string offsets_program = R"(
import errno, fcntl, os, sys
def bus(address):
    fd = os.open(sys.argv[1], os.O_RDWR)
    fcntl.ioctl(fd, 0x703, address)
    os.set_blocking(fd, False)
    return fd
other, first = bus(0x3c), bus(0x3c)
ways = [lambda fd, m: os.pwrite(fd, m, 0), lambda fd, m: os.pwritev(fd, [m], 7), os.write]
for count, line in enumerate(sys.stdin):
    message = bytes.fromhex(line)[1:]
    assert ways[count % 3](other if count % 400 == 399 else first, message) == len(message)
assert not os.pread(first, 1, 9)[0] & 0x40

fcntl.ioctl(first, 0x703, 0x1a)
assert os.writev(first, [b"\5\7", b"\6\10", b"\5"]) == 5
assert os.pread(first, 2, 0) == b"\7\10"
fcntl.ioctl(first, 0x703, 0x1b)
try:
    sys.exit(f"a device that is not there took {os.pwrite(first, b'ab', 0)} bytes")
except OSError as error:
    assert error.errno == errno.EREMOTEIO
)";

TEST(Run, OffsetsAreIgnoredAtAnyAddressAndTwoFilesKeepTheirOrder) {
    Board board({.second_address = 0x1a});
    share_bus(board);
    succeed(under_run({}, {"python3", "-c", offsets_program, board.bus_device()}),
            byte_by_byte(start_up(noise(1))));
    EXPECT_TRUE(shows_now(board, noise(1)));
}

TEST(Run, TheFirstFrameShowsAfterAPulseOnAResetPinThatTheDriverLacks) {
    Board board({.reset_line = false, .properties = {{"pmoled,refresh-ms", 0}}, .strict = false});
    Process program(under_run({}, c_program(board.bus_device())), pi_user);
    for (const uint32_t seed : {1, 2}) {
        board.sim()->brown_out();
        // The second time, "display off" and "display on" are in one message.
        program.send(seed == 1 ? start_up(noise(1)) : commands("ae 8d 14 af") + pages(noise(2)));
        EXPECT_TRUE(shows(board, noise(seed)));
    }
}

TEST(Run, BlankTakesAwayThePictureOfAProgramThatIsStopped) {
    Board board;
    const int contrast = board.sim()->contrast();
    for (const int signal : {SIGTERM, SIGKILL}) {
        Process program(under_run({"--blank"}, c_program(board.bus_device())), pi_user);
        program.send(start_up(noise(1), "81 21"));
        ASSERT_TRUE(shows(board, noise(1)));
        check(kill(program.pid(), signal), "kill");
        EXPECT_TRUE(shows(board, Picture(128, 64)));
        EXPECT_TRUE(board.wait_for([&](const auto& chip) { return chip.contrast() == contrast; }));
        EXPECT_TRUE(eventually([] { return run(command({"clear"})).status == 0; }));
    }
}

// Each page goes another way, and the fan's traffic is checked on the real bus.
const std::string smbus_program = R"(
import errno, fcntl, os, subprocess, sys, threading
import smbus, smbus2
port = int(sys.argv[1])
lines = [bytes.fromhex(line)[1:] for line in sys.stdin]
bus, bus2 = smbus.SMBus(port), smbus2.SMBus(port, force=True)
fd = os.open(f"/dev/i2c-{port}", os.O_RDWR)
fcntl.ioctl(fd, 0x703, 0x3c)

def by_byte(m):
    for byte in m[1:]: bus.write_byte_data(0x3c, m[0], byte)
def by_word(m):
    for at in range(1, len(m), 2): bus.write_word_data(0x3c, m[0], m[at] | m[at + 1] << 8)
def by_block(m):
    for at in range(1, len(m), 32): bus.write_i2c_block_data(0x3c, m[0], list(m[at:at + 32]))
def by_fork(m):
    if os.fork() == 0: os._exit(os.write(fd, m) != len(m))
    assert os.wait()[1] == 0
def by_exec(m):
    subprocess.run(["i2ctransfer", "-y", str(port), f"w{len(m)}@0x3c", *map(str, m)], check=True)
def by_inherited_file(m):
    subprocess.run(["cat"], input=m, stdout=fd, check=True)
def beside_the_fan(m):
    write = smbus2.i2c_msg.write
    back = smbus2.i2c_msg.read(0x1a, 2)
    bus2.i2c_rdwr(write(0x1a, [7, 1, 2]), write(0x3c, m), write(0x1a, [7]), back)
    assert list(back) == [1, 2]
def by_dup(m):
    assert os.write(os.dup(fd), m) == len(m)

assert bus.read_byte_data(0x3c, 0) & 0x40
ways = [by_byte, by_word, by_block, by_fork, by_exec, by_inherited_file, beside_the_fan, by_dup]
for line in lines:
    (ways.pop(0) if line[0] == 0x40 else by_block)(line)
assert not bus2.read_byte(0x3c) & 0x40

sizes = {}
def read_status(size): sizes[size] = {len(os.read(fd, size)) for _ in range(20)}
threads = [threading.Thread(target=read_status, args=[size]) for size in (1, 2, 3)]
for thread in threads: thread.start()
for thread in threads: thread.join()
assert sizes == {1: {1}, 2: {2}, 3: {3}}, sizes

try:
    sys.exit(f"a device that is not there gave {bus.read_byte(0x1b)}")
except OSError as error:
    assert error.errno == errno.EREMOTEIO
)";

TEST(Run, SmbusThreadsAndChildrenBesideASecondDevice) {
    Board board({.second_address = 0x1a});
    share_bus(board);
    const std::string port = std::to_string(board.bus_number());
    succeed(under_run({}, {"python3", "-c", smbus_program, port}), start_up(noise(1)));
    EXPECT_TRUE(shows_now(board, noise(1)));

    std::vector<std::vector<uint8_t>> to_the_fan;
    for (const BusEvent& event : board.take_events())
        if (event.type == VBUS_EVENT_I2C_WRITE && event.target == 0x1a)
            to_the_fan.push_back(event.bytes);
    EXPECT_EQ(to_the_fan, (decltype(to_the_fan){{7, 1, 2}, {7}}));

    EXPECT_THAT(succeed(under_run({}, {"i2cdetect", "-y", port})).out,
                AllOf(HasSubstr("-- 1a --"), HasSubstr("-- 3c --")));
    EXPECT_TRUE(shows_now(board, noise(1)));
}

TEST(Run, TheUpperBitsOfTheAddressModeAreIgnored) {
    Board board;
    std::string stream;
    for (const std::string& line : lines_of(pages(noise(1))))
        stream += line.starts_with("3c 40") ? line + "\n" : "";
    succeed(under_run({}, c_program(board.bus_device())), commands("20 10 af") + stream);
    EXPECT_TRUE(shows(board, noise(1)));
}

TEST(Run, SettingsCarryOver) {
    Board board({.panel = "sh1106-128x64"});
    Process program(under_run({"--as", "ssd1306-128x64", "--bus", "9"}, c_program("/dev/i2c-9")),
                    pi_user);
    const Picture picture = noise(1);
    program.send(start_up(picture, "81 21"));
    EXPECT_TRUE(shows(board, picture));
    EXPECT_TRUE(board.wait_for([](const auto& chip) { return chip.contrast() == 0x21; }));

    for (const auto& [trace, expected] :
         {std::pair{commands("a7"), picture.inverted()},
          {commands("a6 45"), picture.rolled(0, -5)},
          {commands("a5"), Picture(128, 64, true)},
          {commands("a4 40 a0 c0") + pages(picture), picture.rotated(180)}}) {
        program.send(trace);
        EXPECT_TRUE(shows(board, expected)) << trace.substr(0, 20);
    }
    program.send(commands("ae"));
    EXPECT_TRUE(board.wait_until_lit(false));
    program.send(commands("af"));
    EXPECT_TRUE(shows(board, picture.rotated(180)));

    // The driver goes away and comes back.
    board.unbind();
    program.send(commands("a1 c8") + pages(noise(2)));
    EXPECT_TRUE(program.wait_for_output("the program is not told"));
    board.bind();
    EXPECT_TRUE(shows(board, noise(2)));
    EXPECT_EQ(program.wait().status, 0);
}

TEST(Run, ASimpleScrollGoesToTheDriverAndOutlivesTheProgram) {
    for (const int rotation : {0, 90, 180}) {
        Board board({.properties = {{"rotation", rotation}, {"pmoled,mirror-x"}}});
        const Words words = under_run({}, c_program(board.bus_device()));
        succeed(words, start_up(noise(1)) + commands("27 00 02 00 03 00 ff 2f"));
        const sim::Scroll scroll = board.sim()->scroll();
        EXPECT_TRUE(scroll.active) << rotation;
        EXPECT_EQ(scroll.setup.columns_per_step, -1);
        EXPECT_EQ(scroll.setup.first_page, 2);
        EXPECT_EQ(scroll.setup.last_page, 3);

        // The next program's picture stands still, and lies on the glass as without the driver.
        succeed(words, start_up(noise(2)));
        EXPECT_TRUE(shows_now(board, noise(2))) << rotation;
    }
}

TEST(Run, AnyOtherScrollIsDrawnStepByStep) {
    Board board;
    Process program(under_run({"--as", "ssd1309-128x64"}, c_program(board.bus_device())), pi_user);
    // Only the rows below 16, upward: the picture has a line that moves and one that does not.
    const auto lines_at = [](int moving) {
        Picture picture(128, 64);
        for (int x = 0; x < 128; x++)
            picture.set(x, 3), picture.set(x, moving);
        return picture;
    };
    program.send(start_up(lines_at(60)) + commands("a3 10 30 29 00 00 00 07 01 00 7f 2f"));
    for (const int below : {50, 30})
        EXPECT_TRUE(board.wait_for([&](const auto& chip) {
            const Picture glass = chip.glass();
            for (int row = below - 10; row < below; row++)
                if (glass == lines_at(row))
                    return true;
            return false;
        }));
}

TEST(Run, OnlyWholeFramesAreShownAndTheConsoleKeepsOff) {
    Board board({.panel = "sh1106-128x64"});
    Process program(under_run({"--as", "ssd1306-128x64"}, c_program(board.bus_device())), pi_user);
    program.send(start_up(noise(0)));
    ASSERT_TRUE(shows(board, noise(0)));
    const auto frames = [] {
        const std::string json = output({"stats", "--json"});
        return std::stoi(json.substr(json.find("\"frames\":") + 9));
    };
    const int before = frames();
    for (uint32_t frame = 1; frame <= 5; frame++)
        program.send(pages(noise(frame)));
    EXPECT_TRUE(shows(board, noise(5)));
    EXPECT_EQ(frames() - before, 5);

    write_file(board.fb(), std::string(128 * 64 * 4, '\xff'));
    program.send(pages(Picture(128, 64), 6, 8));
    Picture expected = noise(5);
    for (int i = 48 * 128; i < 64 * 128; i++)
        expected.set(i % 128, i / 128, false);
    EXPECT_TRUE(shows(board, expected));
}

TEST(Run, AnotherSizeIsCentredOrCropped) {
    const Picture strip = Picture::random(128, 32, 1);
    Picture centred(128, 64), cropped(128, 32);
    const Picture tall = noise(1);
    for (int i = 0; i < 128 * 32; i++) {
        centred.set(i % 128, 16 + i / 128, strip.get(i % 128, i / 128));
        cropped.set(i % 128, i / 128, tall.get(i % 128, 16 + i / 128));
    }
    {
        Board board;
        const Words program = c_program(board.bus_device());
        const std::string trace = start_up(strip, "a8 1f da 02");
        EXPECT_THAT(succeed(under_run({}, program), trace).err, HasSubstr("--as ssd1306-128x32"));
        EXPECT_THAT(succeed(under_run({"--as", "ssd1306-128x32"}, program), trace).err,
                    HasSubstr("128x32 picture is centred"));
        EXPECT_TRUE(shows_now(board, centred));
    }
    Board board({.panel = "ssd1306-128x32", .address = 0x3d});
    const Words words =
        under_run({"--as", "ssd1306-128x64", "--address", "0x3c"}, c_program(board.bus_device()));
    EXPECT_THAT(succeed(words, start_up(tall)).err, HasSubstr("cropped"));
    EXPECT_TRUE(shows_now(board, cropped));
}

} // namespace
} // namespace pmoled::vm::ctl
