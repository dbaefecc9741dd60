// SPDX-License-Identifier: GPL-2.0-only
#include "sim/png.hpp"
#include "support/test.hpp"

#include <atomic>
#include <iostream>

namespace pmoled::vm {
namespace {

std::atomic<int64_t> deadline_ns = INT64_MAX;

class Watcher : public testing::EmptyTestEventListener {
    void OnTestStart(const testing::TestInfo&) override { allow_time(5min); }

    // The log is read from boot, so the first test also answers for the loading of the modules.
    void OnTestEnd(const testing::TestInfo&) override {
        if (const std::string trouble = log_.trouble(); !trouble.empty())
            ADD_FAILURE() << "The kernel complained:\n" << trouble.substr(0, 12'000);
        else if (testing::Test::HasFailure())
            std::printf("The end of the kernel's log:\n%s", tail(log_.text()).c_str());
        log_.clear();
    }

    static std::string tail(const std::string& text) {
        constexpr size_t most = 1500;
        return text.size() > most ? text.substr(text.find('\n', text.size() - most) + 1) : text;
    }

    KernelLog log_{KernelLog::From::Boot};
};

// In a thread of its own, and by a reset: a thread that is stuck in the kernel takes no signal,
// and would keep this process from ending.
void watchdog() {
    while (now_ns() < deadline_ns)
        std::this_thread::sleep_for(5s);

    std::cout << "\nThe test hangs.\n";
    for (const auto& stack : find_paths("/proc/self/task/*/stack"))
        std::cout << read_file(stack) << std::endl;
    write_file("/proc/sys/kernel/printk", "7");
    write_file("/proc/sysrq-trigger", "w");
    write_file("/proc/sysrq-trigger", "b");
}

} // namespace

void allow_time(std::chrono::seconds limit) {
    deadline_ns = now_ns() + std::chrono::nanoseconds(limit).count();
}

std::string test_name(std::string text) {
    for (char& letter : text)
        if (!std::isalnum(static_cast<unsigned char>(letter)))
            letter = '_';
    return text;
}

std::string save_picture(const Picture& picture, const std::string& label) {
    static std::atomic<int> count;
    const auto* test = testing::UnitTest::GetInstance()->current_test_info();
    std::string name = test_name(test->test_suite_name()) + "." + test_name(test->name()) + "-" +
                       std::to_string(++count) + "-" + label + ".png";
    if (exists("/out"))
        sim::write_png("/out/" + name, picture, 4);
    return name;
}

testing::AssertionResult same_picture(const Picture& actual, const Picture& expected) {
    if (actual == expected)
        return testing::AssertionSuccess();
    return testing::AssertionFailure() << "see " << save_picture(actual, "actual") << " and "
                                       << save_picture(expected, "expected") << "\n"
                                       << sim::describe_difference(actual, expected);
}

testing::AssertionResult shows_now(Board& board, const Picture& expected) {
    auto result = same_picture(board.glass(), expected);
    if (!result)
        result << "The panel is " << (board.lit() ? "on.\n" : "off.\n") << board.violations();
    return result;
}

testing::AssertionResult shows(Board& board, const Picture& expected, Duration limit) {
    return board.wait_for_glass(expected, limit) ? testing::AssertionSuccess()
                                                 : shows_now(board, expected);
}

} // namespace pmoled::vm

int main(int argc, char** argv) {
    using namespace pmoled::vm;

    testing::InitGoogleMock(&argc, argv);
    if (!GTEST_FLAG_GET(list_tests)) {
        // Listeners hear of a test's end in reverse order, so this one can still fail it.
        testing::UnitTest::GetInstance()->listeners().Append(new Watcher);
        Board::report_problem = [](const std::string& text) { ADD_FAILURE() << text; };
        std::thread(watchdog).detach();
    }
    return RUN_ALL_TESTS();
}
