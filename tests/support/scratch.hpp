// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "vm/process.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <gmock/gmock.h>
#include <sstream>

using pmoled::vm::read_file;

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
        const auto result = pmoled::vm::run(words);
        out = result.out;
        err = result.err;
        return result.status;
    }

    std::filesystem::path dir;
    std::string out;
    std::string err;
};
