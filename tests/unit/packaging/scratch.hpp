// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <gmock/gmock.h>
#include <sstream>
#include <sys/wait.h>

inline std::string read_file(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    EXPECT_TRUE(file) << "cannot read " << path;
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

// A directory of the test's own, in which it runs the project's scripts.
class Scratch : public testing::Test {
protected:
    void SetUp() override {
        std::string name = testing::TempDir() + "pmoled test.XXXXXX";
        ASSERT_NE(mkdtemp(name.data()), nullptr);
        dir = name;
    }

    void TearDown() override { std::filesystem::remove_all(dir); }

    // Returns the exit status, and leaves what was printed in `out` and `err`.
    int run(const std::vector<std::string>& words) {
        std::string command;
        for (const std::string& word : words)
            command += quoted(word) + " ";
        command += ">" + quoted(dir / "out") + " 2>" + quoted(dir / "err");
        const int status = std::system(command.c_str());
        out = read_file(dir / "out");
        err = read_file(dir / "err");
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    }

    std::filesystem::path dir;
    std::string out;
    std::string err;

private:
    static std::string quoted(const std::string& word) {
        std::string text = "'";
        for (const char c : word)
            text += c == '\'' ? std::string("'\\''") : std::string(1, c);
        return text + "'";
    }
};
