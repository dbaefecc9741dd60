// SPDX-License-Identifier: GPL-2.0-only
// What the tools say to a driver that they cannot use. A seccomp filter answers in its place.
#include "oledctl_run.hpp"

#include <cstddef>
#include <fcntl.h>
#include <future>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pmoled_drm.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <thread>
#include <unistd.h>

namespace pmoled::vm::ctl {
namespace {

/// Runs `work` in a thread where an ioctl meets that seccomp action, as it does in the programs
/// that the thread starts. `work` gets the filter's listener, if the action needs one.
void with_ioctl_filtered(uint32_t request, uint32_t action, const std::function<void(int)>& work) {
    sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[1])),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, request, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, action),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const sock_fprog filter{std::size(steps), steps};
    std::async(std::launch::async, [&] {
        const long listener = syscall(
            SYS_seccomp, SECCOMP_SET_MODE_FILTER,
            action == SECCOMP_RET_USER_NOTIF ? SECCOMP_FILTER_FLAG_NEW_LISTENER : 0, &filter);
        if (listener < 0)
            GTEST_SKIP() << "this kernel has no seccomp filters";
        work(static_cast<int>(listener));
    }).get();
}

/// The ioctl does nothing but give that error, or with 0 succeed.
void with_ioctl_answered(uint32_t request, uint32_t error, const std::function<void()>& work) {
    with_ioctl_filtered(request, SECCOMP_RET_ERRNO | error, [&](int) { work(); });
}

/// Answers each DRM_IOCTL_VERSION that the listener reports with version 1.2.
void answer_as_version_1_2(const std::stop_token& stop, int listener) {
    for (pollfd waiting{listener, POLLIN, 0}; !stop.stop_requested();) {
        seccomp_notif call{};
        if (poll(&waiting, 1, 50) <= 0 || ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call) != 0)
            continue;
        const int version[] = {1, 2};
        const File memory(
            open(("/proc/" + std::to_string(call.pid) + "/mem").c_str(), O_WRONLY | O_CLOEXEC));
        EXPECT_GT(
            pwrite(memory.fd(), version, sizeof version, static_cast<off_t>(call.data.args[2])), 0);
        seccomp_notif_resp answer{call.id, 0, 0, 0};
        ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &answer);
    }
}

void expect_each_tool_says(const std::string& words, int doctors_status) {
    EXPECT_THAT(message(1, {"contrast", "9"}), HasSubstr(words));
    EXPECT_THAT(message(1, {"status"}), HasSubstr(words));
    const Result doctor = run(command({"doctor"}));
    EXPECT_EQ(doctor.status, doctors_status);
    EXPECT_THAT(doctor.out, HasSubstr(words));
    EXPECT_THAT(run({"python3", "-c", "import pmoled; pmoled.Panel()"}).err,
                AllOf(HasSubstr("pmoled.errors.Error: "), HasSubstr(words)));
}

TEST(OtherDriver, AnOlderOneCallsForAReboot) {
    const Board board;
    // The version stays 0.0, as the caller set it.
    with_ioctl_answered(DRM_IOCTL_VERSION, 0, [] {
        expect_each_tool_says("the driver that is loaded is older than", 3);
        EXPECT_THAT(message(1, {"info"}), HasSubstr("Reboot"));
    });
}

TEST(OtherDriver, SaveRefusesOneThatCannotTellAllSettings) {
    const Board board;
    with_ioctl_filtered(DRM_IOCTL_VERSION, SECCOMP_RET_USER_NOTIF, [](int listener) {
        const File owned(listener);
        const std::jthread driver(answer_as_version_1_2, listener);
        output({"contrast", "9"});
        const Result result = shell("oledctl save");
        EXPECT_EQ(result.status, 1);
        EXPECT_THAT(result.err, HasSubstr("Reboot"));
    });
    EXPECT_EQ(shell("cat /etc/pmoled/" + board.name() + ".conf").out, "");
}

TEST(OtherDriver, FollowRefusesOneWithNoPrivateCoverAndLeavesTheConsole) {
    const Board board;
    output({"console", "on"}, root);
    with_ioctl_filtered(DRM_IOCTL_VERSION, SECCOMP_RET_USER_NOTIF, [](int listener) {
        const File owned(listener);
        const std::jthread driver(answer_as_version_1_2, listener);
        EXPECT_THAT(shell("oledctl console follow").err, HasSubstr("Reboot"));
    });
    EXPECT_EQ(output({"console"}), "on\n");
    output({"console", "off"}, root);
    shell("rm /run/oledctl/console-*");
}

TEST(OtherDriver, OneWithoutItsIoctlsIsNamedAndIsNoFault) {
    const Board board;
    with_ioctl_answered(DRM_IOCTL_PMOLED_GET_INFO, EINVAL,
                        [] { expect_each_tool_says("built without its own ioctls", 0); });
}

} // namespace
} // namespace pmoled::vm::ctl
