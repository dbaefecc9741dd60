// SPDX-License-Identifier: GPL-2.0-only
// Running oledctl, for the tests of the commands that do not draw.
#pragma once

#include "support/test.hpp"

namespace pmoled::vm::ctl {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;

inline const User root;

inline Words command(Words words) {
    words.insert(words.begin(), "oledctl");
    return words;
}

/// The output of a run that has to succeed, without root unless told otherwise.
inline std::string output(const Words& words, const User& user = video_user) {
    const Result result = run(command(words), {.user = user});
    EXPECT_EQ(result.status, 0) << words.front() << ": " << result;
    return result.out;
}

/// The message of a run that has to fail with that status, and print no result.
inline std::string message(int status, const Words& words, const User& user = {}) {
    const Result result = run(command(words), {.user = user});
    EXPECT_EQ(result.status, status) << result;
    EXPECT_EQ(result.out, "");
    return result.err;
}

/// Matches a member of indented JSON.
inline auto has(const std::string& key, const std::string& value) {
    const std::string member = "\"" + key + "\": " + value;
    return testing::AnyOf(HasSubstr(member + ",\n"), HasSubstr(member + "\n"));
}

/// Matches the result of a check in a self-test's JSON.
inline auto finds(const std::string& check, const std::string& result) {
    return testing::ContainsRegex("\"" + check + "\": *\\{[ \n]*\"result\": *\"" + result + "\"");
}

/// Waits for the next question, and returns what was said since the last. Empty if the
/// program ends instead.
inline std::string next_question(Process& process, size_t& heard) {
    std::string text;
    const bool asked = eventually([&] {
        text = process.err().substr(heard);
        return text.ends_with("quit]? ") || !process.running();
    });
    heard += text.size();
    return asked && text.ends_with("quit]? ") ? text : "";
}

} // namespace pmoled::vm::ctl
