// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/own_loan.hpp"

#include "common/system_call.hpp"
#include "oledctl/lend/loan.hpp"

#include <csignal>
#include <cstdio>

#include <sys/prctl.h>
#include <sys/wait.h>

namespace pmoled {
namespace {

constexpr int done_signal = SIGUSR1;
/// The borrower sends this after an error. If it dies, the kernel does, once its pins are free.
constexpr int failed_signal = SIGUSR2;

/// An error is reported by this process's own copy of main().
[[noreturn]] void hold_loan(const PanelDevice& device, pid_t borrower, const Fd& ready,
                            const std::function<void()>& tidy_up) {
    // What ends the borrower must not end this process: a signal to its group, or by its name.
    setsid();
    prctl(PR_SET_NAME, "panel-lender", 0UL, 0UL, 0UL);
    sigset_t signals;
    sigfillset(&signals);
    sigprocmask(SIG_BLOCK, &signals, nullptr);
    prctl(PR_SET_PDEATHSIG, static_cast<unsigned long>(failed_signal), 0UL, 0UL, 0UL);

    Loan loan(device);
    if (!loan.begin(Loan::Term::OneCommand))
        throw BusyError(device.name() + " " + LoanState(device).text());
    sigemptyset(&signals);
    sigaddset(&signals, done_signal);
    sigaddset(&signals, failed_signal);
    if (getppid() == borrower && write(ready.get(), "", 1) == 1 &&
        uninterrupted([&] { return sigwaitinfo(&signals, nullptr); }) == failed_signal) {
        try {
            tidy_up();
        } catch (const Error&) {
            // What stopped the work may stop this too, and the loan must end all the same.
        }
    }
    loan.end();
    _exit(0);
}

} // namespace

Exit during_loan(const PanelDevice& device, const std::function<void()>& work,
                 const std::function<void()>& tidy_up) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        throw_os_error("cannot make a pipe");
    Fd from_lender(ends[0]), to_borrower(ends[1]);
    std::fflush(stdout);
    std::signal(SIGCHLD, SIG_DFL);
    const pid_t borrower = getpid(), lender = fork();
    if (lender < 0)
        throw_os_error("cannot start a process");
    if (lender == 0)
        hold_loan(device, borrower, to_borrower, tidy_up);
    to_borrower = Fd();

    std::exception_ptr failure;
    if (char ready = 0; uninterrupted([&] { return read(from_lender.get(), &ready, 1); }) == 1) {
        try {
            work();
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
        kill(lender, failure ? failed_signal : done_signal);
    }
    int status = 0;
    if (uninterrupted([&] { return waitpid(lender, &status, 0); }) != lender || !WIFEXITED(status))
        throw Error("the process that lent the panel has died",
                    "This gives it back to the driver: " + device.command_to_end_loan());
    if (failure)
        std::rethrow_exception(failure);
    return static_cast<Exit>(WEXITSTATUS(status));
}

} // namespace pmoled
