// SPDX-License-Identifier: GPL-2.0-only
// Programs that know nothing of the driver, each started by its line in the manual.
#include "support/test.hpp"

#include <sstream>

namespace pmoled::vm {
namespace {

// Squares of eight pixels, which every scaler and colour conversion leaves as they are.
Picture squares(uint32_t seed, int scale) {
    const Picture cells = Picture::random(16, 8, seed);
    Picture picture(128 * scale, 64 * scale);
    for (int y = 0; y < picture.height(); y++)
        for (int x = 0; x < picture.width(); x++)
            picture.set(x, y, cells.get(x / scale / 8, y / scale / 8));
    return picture;
}

std::string greys(const Picture& picture, char dark, char bright) {
    std::string bytes;
    for (int y = 0; y < picture.height(); y++)
        for (int x = 0; x < picture.width(); x++)
            bytes += picture.get(x, y) ? bright : dark;
    return bytes;
}

// The shell command in the manual that has this text, with its continuation lines.
std::string manuals_command(const std::string& text) {
    std::istringstream manual(read_file("drawing.md"));
    std::string command;
    bool in_code = false;
    for (std::string line; std::getline(manual, line);) {
        in_code ^= line.starts_with("```");
        command += line + '\n';
        if (line.ends_with('\\'))
            continue;
        if (in_code && command.find(text) != std::string::npos)
            return command;
        command.clear();
    }
    throw std::runtime_error("drawing.md has no command with " + text);
}

class Programs : public testing::Test {
protected:
    // Five minutes of two pictures in turn, at twice the panel's size. Players go by the content
    // of a file and not its name, and raw video spares the guest a decoder.
    static void SetUpTestSuite() {
        std::string frames[2], video = "YUV4MPEG2 W256 H128 F2:1 Ip A1:1 C420jpeg\n";
        for (const int i : {0, 1}) {
            frames[i] = "FRAME\n" + greys(squares(i, 2), 16, '\xeb') + std::string(16384, '\x80');
            write_file(std::to_string(i) + ".pgm",
                       "P5 128 64 255\n" + greys(squares(i, 1), 0, '\xff'));
        }
        for (int frame = 0; frame < 600; frame++)
            video += frames[frame % 2];
        write_file("video.mp4", video);

        // No package's scripts have run, so nothing has chosen among the alternatives. And
        // GStreamer would take minutes to load all of its plug-ins.
        const Result set_up = shell(R"(set -e; cd /usr/lib/aarch64-linux-gnu
            ln -sf blas/libblas.so.3 lapack/liblapack.so.3 .
            mkdir -p /tmp/plug-ins /dev/pmoled/1-003c
            for name in coreelements kms playback typefindfunctions videoconvertscale 'y4m*'; do
                ln -s "$PWD"/gstreamer-1.0/libgst$name.so /tmp/plug-ins
            done)");
        ASSERT_EQ(set_up.status, 0) << set_up;
        setenv("GST_PLUGIN_SYSTEM_PATH", "/tmp/plug-ins", 1);
    }

    // As udev does.
    void SetUp() override {
        for (const auto& [name, node] : {std::pair{"card", board.card()}, {"fb", board.fb()}})
            ASSERT_EQ(run({"ln", "-sf", node, std::string("/dev/pmoled/1-003c/") + name}).status,
                      0);
    }

    void expect_it_to_play(const std::string& text) {
        Process program({"sh", "-c", manuals_command(text)});
        Picture picture;
        for (int turn = 0; turn < 6; turn++) {
            picture = squares(turn % 2, 1);
            bool shown = false;
            eventually([&] { return (shown = board.glass() == picture) || !program.running(); },
                       3min);
            ASSERT_TRUE(shown) << "picture " << turn << "\n"
                               << program.out() << program.err()
                               << shows_now(board, picture).message();
        }
        save_picture(board.glass(), "glass");
    }

    Board board;
};

TEST_F(Programs, Mpv) {
    expect_it_to_play("mpv ");
}

TEST_F(Programs, Kmssink) {
    expect_it_to_play("kmssink");
}

TEST_F(Programs, Ffmpeg) {
    expect_it_to_play("ffmpeg ");
}

TEST_F(Programs, Sdl) {
    expect_it_to_play("SDL_VIDEODRIVER");
}

TEST_F(Programs, SdlCanBeKeptOnTheMonitor) {
    const Picture picture = Picture::random(128, 64, 1);
    write_file(board.fb(), fbdev_bytes(board.fb(), picture));
    ASSERT_TRUE(shows(board, picture));
    const Process game({"sh", "-c", manuals_command("SDL_KMSDRM_DEVICE_INDEX=0")});
    EXPECT_TRUE(game.wait_for_output("drew at (640, 480)", 3min)) << game.out() << game.err();
    EXPECT_TRUE(shows_now(board, picture));
}

} // namespace
} // namespace pmoled::vm
