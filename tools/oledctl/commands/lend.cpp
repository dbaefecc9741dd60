// SPDX-License-Identifier: GPL-2.0-only
#include "common/process.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/lend/kept_unit.hpp"
#include "oledctl/lend/loan.hpp"
#include "oledctl/system/launch.hpp"
#include "oledctl/system/systemd.hpp"

#include <grp.h>
#include <pwd.h>

namespace pmoled {
namespace {

const passwd& find_account(const std::string& name) {
    const passwd* account = getpwnam(name.c_str());
    if (!account && is_decimal(name))
        account = getpwuid(parse_number(name, "--user", 0, UINT32_MAX));
    if (!account)
        throw UsageError("--user: there is no user '" + name + "'");
    return *account;
}

void become_user(const std::string& name) {
    const passwd& account = find_account(name);
    setenv("HOME", account.pw_dir, 1);
    setenv("USER", account.pw_name, 1);
    setenv("LOGNAME", account.pw_name, 1);
    if (initgroups(account.pw_name, account.pw_gid) != 0 || setgid(account.pw_gid) != 0 ||
        setuid(account.pw_uid) != 0) {
        warn(os_message("cannot become the user " + name));
        _exit(cannot_execute_status);
    }
}

class LendingHost : public ProgramHost {
public:
    LendingHost(const PanelDevice& device, const Args& args)
        : device_(device), user_(args.value("user")) {
        // Whoever began an open-ended loan will end it.
        if (!loan_.emplace(device).begin(Loan::Term::OneCommand))
            loan_.reset();
    }

    void prepare_program() override {
        if (user_)
            become_user(*user_);
    }

    void program_ended(std::optional<int> status, bool has_descendants) override {
        if (has_descendants || !loan_)
            return;
        try {
            loan_->end();
            if (status == 0 && !device_.has_loan_record())
                warn("the loan has ended with the command, so any picture that it left is gone.\n"
                     "To keep one, run 'sudo oledctl lend --start' first.");
        } catch (const Error& error) {
            warn(error.what() + ("\n" + error.hint()));
        }
        loan_.reset();
    }

private:
    PanelDevice device_;
    std::optional<std::string> user_;
    std::optional<Loan> loan_;
};

void end_loan(const PanelDevice& device) {
    if (const LoanState loan(device); device.is_lent() && !loan.running.empty())
        throw BusyError(device.name() + " " + loan.text(),
                        "This takes it back: " + loan.command_to_end + loan.how_to_end_for_good());
    // Only if the loan's unit has stopped does a kept service start it again. Stopping it runs this
    // command, which then finds it no longer active.
    if (geteuid() == 0 && is_unit_active(loan_unit(device.device)))
        stop_unit(loan_unit(device.device));
    Loan(device).end();
}

void end_loans(const std::string& name) {
    bool found = false;
    for (const PanelDevice& device : PanelDevice::with_loan_record()) {
        if (name.empty() || device.is_called(name)) {
            end_loan(device);
            found = true;
        }
    }
    if (!found && name.empty())
        std::puts("No panel is lent.");
    else if (!found)
        std::printf("%s is not lent.\n", PanelDevice::find(name, "with -d").name().c_str());
}

/// Refuses while a program is drawing, unless `force` is set.
PanelDevice find_panel_to_lend(const std::string& name, bool force) {
    const Lock no_loan_begins_or_ends(Lock::Loans);
    PanelDevice device = PanelDevice::find_even_if_lent(name, "with -d");
    if (!force && !device.is_lent() && geteuid() == 0)
        DriverPanel(device.card).claim();
    return device;
}

Exit run_lend(const Args& args) {
    if (args.has("start") + args.has("end") + !args.operands().empty() != 1)
        throw UsageError("give one of a command, --start and --end");
    if (args.has("user") && args.operands().empty())
        throw UsageError("--user goes with a command");
    if (const auto user = args.value("user"))
        find_account(*user);
    if (args.has("end")) {
        end_loans(args.panel_name());
        return Exit::Ok;
    }

    // Where the driver is missing, its overlay still keeps spidev away.
    const std::string name = args.panel_name();
    if (const PanelDevice bare = PanelDevice::at("/sys/bus/spi/devices/" + name);
        args.has("force") && args.has("start") && bare.is_on_spi() && bare.driver().empty() &&
        !bare.has_loan_record()) {
        offer_bus_node(bare);
        return Exit::Ok;
    }

    const PanelDevice device = find_panel_to_lend(name, args.has("force"));
    if (!args.has("start"))
        return static_cast<Exit>(
            launch(args.operands(), [&] { return std::make_unique<LendingHost>(device, args); }));
    Loan(device, args.has("force")).begin(Loan::Term::OpenEnded);
    return Exit::Ok;
}

} // namespace

const Command lend_command{
    .name = "lend",
    .operands = "[-- COMMAND [ARGUMENT]...]",
    .summary = "lend the panel to a program that drives it itself",
    .description =
        "While the command and its descendants run, the machine is as without pmoled:\n"
        "the I2C address or /dev/spidevB.C and the pins are free. Then the driver takes\n"
        "the panel back, with its settings and console. This serves any program, also\n"
        "those that 'oledctl run' cannot. Signals and the exit status pass through.\n"
        "Needs root; the command runs as root too, unless --user is given.\n",
    .examples = "sudo oledctl lend --user pi -- python3 hat_demo.py\n"
                "sudo oledctl lend --start && docker start oled\n"
                "sudo oledctl lend --end\n",
    .options =
        {
            {"user", 'u', "USER", "run the command as this user"},
            {"start", 0, nullptr, "lend the panel until --end or a reboot"},
            {"force", 0, nullptr, "even if a program has the panel, or there is no driver"},
            {"end", 0, nullptr, "take it back; without -d, every panel that is lent"},
        },
    .max_operands = any_number,
    .run = run_lend,
    .runs_a_program = true,
};

} // namespace pmoled
