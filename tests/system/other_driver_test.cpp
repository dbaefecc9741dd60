// SPDX-License-Identifier: GPL-2.0-only
// What the tools say to a driver that they cannot use. A seccomp filter answers in its place.
#include "oledctl_run.hpp"

#include <cstddef>
#include <future>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pmoled_drm.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

namespace pmoled::vm::ctl {
namespace {

/// Runs `work` in a thread where an ioctl does nothing but give that error, or with 0 succeed. The
/// programs that the thread starts inherit this.
void with_ioctl_answered(uint32_t request, uint32_t error, const std::function<void()>& work) {
    sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[1])),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, request, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const sock_fprog filter{std::size(steps), steps};
    std::async(std::launch::async, [&] {
        if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0)
            GTEST_SKIP() << "this kernel has no seccomp filters";
        work();
    }).get();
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

TEST(OtherDriver, OneWithoutItsIoctlsIsNamedAndIsNoFault) {
    const Board board;
    with_ioctl_answered(DRM_IOCTL_PMOLED_GET_INFO, EINVAL,
                        [] { expect_each_tool_says("built without its own ioctls", 0); });
}

} // namespace
} // namespace pmoled::vm::ctl
