// SPDX-License-Identifier: GPL-2.0-only
// Programs, scripts and overlay lines that were written for a release keep working. They are in
// tests/release: b887b30's at the top, and what each later one added in a folder of its name.
#include "release/firmware.hpp"
#include "support/test.hpp"

#include <fnmatch.h>
#include <sstream>
#include <unistd.h>

namespace pmoled::vm {
namespace {

using testing::MatchesRegex;
using Lines = std::vector<std::string>;

const std::string release = "/usr/libexec/pmoled-release/";

Lines lines_of(const std::string& text) {
    Lines lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream >> std::ws, line);)
        lines.push_back(line.ends_with(',') ? line.substr(0, line.size() - 1) : line);
    return lines;
}

// Each line that follows "$ ", with the lines under it.
std::vector<std::pair<std::string, Lines>> read_list(const std::string& name) {
    std::vector<std::pair<std::string, Lines>> entries;
    for (const std::string& line : lines_of(read_file(release + name))) {
        if (line.starts_with("$ "))
            entries.emplace_back(line.substr(2), Lines{});
        else if (!line.starts_with('#'))
            entries.back().second.push_back(line);
    }
    EXPECT_FALSE(entries.empty());
    return entries;
}

void expect_line(const std::string& text, const std::string& pattern) {
    for (const std::string& line : lines_of(text))
        if (fnmatch(pattern.c_str(), line.c_str(), 0) == 0)
            return;
    ADD_FAILURE() << "no line is like " << pattern << " in:\n" << text;
}

TEST(Release, TheHeaderKeepsItsConstants) {
    const std::string words = "grep '^#define' | sed 's,/[*].*,,' | tr -s '\t ' ' ' | sed 's/ $//'";
    const Lines today = lines_of(shell("</usr/include/pmoled_drm.h " + words).out);
    for (const char* header : {"release.h", "f3aa21a/uapi/pmoled_drm.h"}) {
        const Lines released = lines_of(shell("<" + release + header + " " + words).out);
        EXPECT_GT(released.size(), 60U);
        EXPECT_THAT(today, testing::IsSupersetOf(released));
    }
}

// The same source, built against the release's header and against today's.
class ReleaseClient : public testing::TestWithParam<const char*> {
protected:
    Board board{{.panel = "sh1106-128x64", .properties = {{"label", "front"}}}};
    std::optional<Kms> kms{board.card()};
    Picture picture = Picture::random(128, 64, 9);

    void SetUp() override { kms->show(picture); }

    std::string client(const std::string& action) {
        const File inherited(dup(kms->fd()));
        const Result result =
            run({release + "client-of-" + GetParam(), std::to_string(inherited.fd()), action});
        EXPECT_EQ(result.status, 0) << action << ": " << result;
        return result.out;
    }
};

TEST_P(ReleaseClient, ReadsAndSets) {
    EXPECT_THAT(client("info"),
                MatchesRegex("sh1106-128x64 SH1106 " + board.name() +
                             " front 128x64 29x15 rotation 0 mirror 0 bus 0 400000 140 "
                             "caps 0x3e state 0x1 contrast [0-9] " +
                             std::to_string(board.sim()->contrast()) + "\n"));
    EXPECT_THAT(client("stats"),
                MatchesRegex("[1-9][0-9]* [0-9]+( [1-9][0-9]*){5} 0 [0-9]+ 0 0 0\n"));
    EXPECT_EQ(sim::parse_pbm(client("picture")).at(0), picture.inverted());

    EXPECT_EQ(client("scroll"), "1 -1 0 8 16 64 24 20000 20000 1\n");
    EXPECT_TRUE(board.wait_for([&](const auto& chip) { return chip.glass() != picture; }));
    client("stop");
    EXPECT_TRUE(shows_now(board, picture));

    EXPECT_EQ(client("settings"), "77 1 1 1 3600000 7000000 8000000 86400000 2\n");
    EXPECT_TRUE(shows_now(board, picture.inverted()));
    EXPECT_EQ(board.sim()->contrast(), 77);

    board.sim()->stick_bit(3, 40, 5, true);
    EXPECT_THAT(client("selftest"), MatchesRegex("1 1 2 [0-9a-fx]+ 1 40 29 [1-9][0-9]*\n"));
    client("pattern");
    EXPECT_TRUE(shows_now(board, Picture(128, 64, true)));
    EXPECT_EQ(board.sim()->contrast(), 33);
}

TEST_P(ReleaseClient, HoldsItsPicture) {
    client("hold");
    kms.reset();
    board.wait_until_quiet();
    EXPECT_TRUE(shows_now(board, picture));
}

INSTANTIATE_TEST_SUITE_P(Release, ReleaseClient, testing::Values("release", "today"),
                         [](const auto& info) { return info.param; });

void expect_glass(Board& board, const std::string& what, const Picture& noise) {
    const std::map<std::string, Picture> named{
        {"noise", noise}, {"inverted", noise.inverted()}, {"dark", Picture(128, 64)}};
    const auto is_other = [&](const sim::Simulator& chip) {
        return std::none_of(named.begin(), named.end(),
                            [&](const auto& one) { return one.second == chip.glass(); });
    };
    if (what == "other") {
        EXPECT_TRUE(board.wait_for(is_other));
    } else if (what == "off") {
        EXPECT_TRUE(board.wait_until_lit(false));
    } else {
        EXPECT_TRUE(shows(board, named.at(what)));
    }
}

void run_commands(const std::string& folder) {
    Board board({.properties = {{"label", "front"}}});
    const Picture noise = Picture::random(128, 64, 9);
    ASSERT_EQ(shell("rm -rf /tmp/release && mkdir /tmp/release").status, 0);
    sim::write_pbm("/tmp/release/noise.pbm", noise);

    for (const auto& [command, expected] : read_list(folder + "/commands.txt")) {
        SCOPED_TRACE(command);
        const Result result =
            shell("cd /tmp/release; RELEASE=" + release + folder +
                  "; export BUS=" + std::to_string(board.bus_number()) + "; " + command);
        int status = 0;
        for (const std::string& line : expected) {
            const std::string rest = line.substr(line.find(' ') + 1);
            if (line.starts_with("status ")) {
                status = std::stoi(rest);
            } else if (line.starts_with("contrast ")) {
                EXPECT_EQ(board.sim()->contrast(), std::stoi(rest));
            } else if (line.starts_with("glass ")) {
                expect_glass(board, rest, noise);
            } else {
                expect_line(result.out, line);
            }
        }
        EXPECT_EQ(result.status, status) << result;
    }
}

TEST(Release, CommandsFlagsAndJsonFields) {
    run_commands(".");
}

TEST(Release, AllThat136a193Added) {
    run_commands("136a193");
}

TEST(Release, AllThatF3aa21aAdded) {
    run_commands("f3aa21a");
}

uint32_t cell(const std::string& bytes, size_t index = 0) {
    uint32_t value = 0;
    for (const char byte : bytes.substr(4 * index, 4))
        value = value << 8 | static_cast<uint8_t>(byte);
    return value;
}

std::string describe(const firmware::Placed& placed) {
    std::string text = "on " + placed.target + "\n";
    if (placed.bus.contains("clock-frequency"))
        text += "at " + std::to_string(cell(placed.bus.at("clock-frequency"))) + " Hz\n";
    for (const auto& [name, bytes] : placed.panel) {
        text += name;
        if (std::isalpha(static_cast<uint8_t>(bytes[0])))
            text += " " + bytes.substr(0, bytes.size() - 1);
        else
            for (size_t i = name.ends_with("-gpios"); i < bytes.size() / 4; i++)
                text += " " + std::to_string(cell(bytes, i));
        text += "\n";
    }
    return text;
}

// The simulated board brings its own pins and supplies, in place of the Pi's.
void expect_picture(firmware::Placed placed, const std::string& expected) {
    std::string glass, mirrors;
    int degrees = 0;
    std::istringstream(expected) >> glass >> degrees >> mirrors;

    auto& node = placed.panel;
    BoardOptions options{.panel = glass};
    if (placed.target.starts_with("i2c"))
        options.address = cell(node["reg"]);
    else
        options.bus = node.erase("dc-gpios") ? Bus::Spi4 : Bus::Spi3;
    options.reset_line = node.erase("reset-gpios");
    options.rails = node.erase("vcc-supply") ? Rails::External : Rails::None;
    node.erase("reg");
    for (const auto& [name, bytes] : node)
        options.properties.emplace_back(name).bytes = bytes;

    Board board(options);
    Kms kms(board.card());
    const Picture picture = Picture::random(kms.width(), kms.height(), 9);
    kms.show(picture);
    EXPECT_TRUE(shows(board, picture.mirrored(mirrors == "x", mirrors == "y").rotated(degrees)));
}

void apply_overlay_lines(const std::string& folder) {
    for (const auto& [line, expected] : read_list(folder + "/overlay-lines.txt")) {
        SCOPED_TRACE(line);
        const std::string words = line.substr(line.find('=') + 1) + ",";
        const size_t comma = words.find(',');
        const auto placed = firmware::apply(read_file(release + words.substr(0, comma) + ".dtbo"),
                                            words.substr(comma));
        for (const std::string& wanted : expected) {
            if (wanted.starts_with("no ")) {
                EXPECT_FALSE(placed.panel.contains(wanted.substr(3))) << wanted;
            } else if (wanted.starts_with("glass ")) {
                expect_picture(placed, wanted.substr(6));
            } else {
                expect_line(describe(placed), wanted);
            }
        }
    }
}

TEST(Release, OverlayLines) {
    apply_overlay_lines(".");
    apply_overlay_lines("f3aa21a");
}

} // namespace
} // namespace pmoled::vm
