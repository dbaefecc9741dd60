// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/lend/loan.hpp"

#include "common/process.hpp"
#include "common/system_call.hpp"
#include "common/tree_node.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/console/move.hpp"
#include "oledctl/lend/kept_unit.hpp"
#include "oledctl/system/launch.hpp"
#include "oledctl/system/replace_file.hpp"
#include "oledctl/system/systemd.hpp"

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

namespace pmoled {
namespace {

/// The process that lends the panel has a lock on this file, which is empty unless the loan is for
/// one command. Anyone may read it, so it must not hold the command's arguments.
std::string lock_path(const PanelDevice& device) {
    return std::string(state_directory) + "/borrower-" + device.device;
}

bool tell_kernel(const std::string& path, const std::string& line) {
    const Fd file(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    return file && dprintf(file.get(), "%s\n", line.c_str()) > 0;
}

/// udev gives new device nodes their groups and links.
void wait_for_udev() {
    run_tool({"udevadm", "settle", "--timeout=20"});
}

/// Has the kernel find the device a driver: the one that is named, or else its usual one.
void rebind(const PanelDevice& device, const std::string& spi_driver) {
    tell_kernel(device.sysfs + "/driver/unbind", device.device);
    if (device.is_on_spi())
        tell_kernel(device.sysfs + "/driver_override", spi_driver);
    tell_kernel(device.sysfs + "/subsystem/drivers_probe", device.device);
}

bool has_switched_supply(const TreeNode& panel) {
    for (const std::string& regulator : find_paths("/sys/class/regulator/*")) {
        const TreeNode rail = TreeNode::of_device(regulator);
        for (const char* supply : {"vdd-supply", "vbat-supply", "vcc-supply"})
            if (panel.has(supply) && panel.cell(supply) == rail.cell("phandle") &&
                !rail.has("regulator-always-on"))
                return true;
    }
    return false;
}

/// The mode that a program sets through spidev would stay, and be the driver's too.
void reset_spi_mode(const PanelDevice& device, const TreeNode& panel) {
    uint8_t mode = 0;
    for (const auto& [property, bit] : {std::pair{"spi-cpha", SPI_CPHA},
                                        {"spi-cpol", SPI_CPOL},
                                        {"spi-cs-high", SPI_CS_HIGH},
                                        {"spi-lsb-first", SPI_LSB_FIRST},
                                        {"spi-3wire", SPI_3WIRE}})
        mode |= panel.has(property) ? bit : 0;
    ioctl(Fd(open(bus_node(device.device).c_str(), O_RDWR | O_CLOEXEC)).get(), SPI_IOC_WR_MODE,
          &mode);
}

/// A pin that a program exported through /sys/class/gpio stays taken when the program ends.
void unexport_pins(const TreeNode& panel) {
    for (const std::string& chip : find_paths("/sys/class/gpio/gpiochip*")) {
        const TreeNode controller = TreeNode::of_device(chip + "/device");
        for (const char* pin : {"reset-gpios", "dc-gpios"})
            if (panel.cell(pin, 1) && panel.cell(pin) == controller.cell("phandle") &&
                controller.cell("#gpio-cells") == 2U)
                tell_kernel("/sys/class/gpio/unexport",
                            std::to_string(std::stoul(read_line(chip + "/base")) +
                                           panel.cell(pin, 1).value_or(0)));
    }
}

} // namespace

bool has_file_for_framebuffer(const PanelDevice& device) {
    struct stat file = {};
    return lstat(device.fb_path().c_str(), &file) == 0 && S_ISREG(file.st_mode);
}

void offer_bus_node(const PanelDevice& device) {
    const ToolResult loaded = run_tool({"modprobe", device.is_on_spi() ? "spidev" : "i2c-dev"});
    if (device.is_on_spi()) {
        rebind(device, "spidev");
        if (device.driver() != "spidev")
            throw Error("spidev did not take " + device.device, loaded.output);
    }
    wait_for_udev();
}

Loan::Loan(const PanelDevice& device, bool prolong)
    : changing_(Lock::Loans), device_(PanelDevice::at(device.sysfs)) {
    if (geteuid() != 0)
        throw AccessError("only root may lend a panel or take it back", "Run this with sudo.");
    const mode_t usual_mask = umask(022);
    lock_ = Fd(open(lock_path(device_).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0644));
    umask(usual_mask);
    if (!lock_)
        throw_os_error("cannot open " + lock_path(device_));
    if (lockf(lock_.get(), F_TLOCK, 0) != 0 && (!prolong || ftruncate(lock_.get(), 0) != 0))
        throw BusyError(device_.name() + " " + LoanState(device_).text(),
                        "It comes back when that program and all that it has started have ended.");
}

bool Loan::is_open_ended() const {
    struct stat file = {};
    return fstat(lock_.get(), &file) == 0 && file.st_size == 0;
}

void Loan::unbind(Term term) {
    DriverPanel panel(device_.card);
    card_ioctl(panel.fd(), DRM_IOCTL_PMOLED_LEND, drm_pmoled_lend{}, "lend the panel");
    if (ftruncate(lock_.get(), 0) != 0 ||
        (term == Term::OneCommand && dprintf(lock_.get(), "one command\n") < 0))
        throw_os_error("cannot write " + lock_path(device_));

    SavedSettings record{.values = panel.settings(), .console = {}};
    record.values.mask = changed_since_start(panel, record.values);
    record.console = vacate_console(panel);
    try {
        record.write(device_.loan_record());
        if (!tell_kernel(device_.sysfs + "/driver/unbind", device_.device))
            throw_os_error("cannot unbind " + device_.device);
    } catch (const Error&) {
        unlink(device_.loan_record().c_str());
        return_console(panel, record.console);
        throw;
    }
    // While the old card is open, the next one gets another number.
    if (has_switched_supply(TreeNode::of_device(device_.sysfs)))
        keeps_supplies_.emplace(std::move(panel));
}

void Loan::leave_open_ended() {
    if (!keeps_supplies_ || fork() != 0)
        return;
    setsid();
    dup2(keeps_supplies_->fd(), STDIN_FILENO);
    close_files_from(STDOUT_FILENO);
    while (device_.has_loan_record())
        sleep(1);
    _exit(0);
}

bool Loan::begin(Term term) {
    if (device_.is_lent() && is_open_ended())
        return false;
    // A loan whose oledctl was killed may have stopped at any step.
    end();
    unbind(term);
    try {
        offer_bus_node(device_);
    } catch (const Error&) {
        end();
        throw;
    }
    if (term == Term::OneCommand)
        changing_.reset();
    else
        leave_open_ended();
    return true;
}

void Loan::bind() {
    const std::string bus = device_.is_on_spi() ? "spi" : "i2c", module = "pmoled-" + bus;
    const std::string failure = "the driver cannot take " + device_.name() + " back";
    if (!exists("/sys/bus/" + bus + "/drivers/" + module))
        throw Error(failure + ", as the module " + module + " is not loaded",
                    "sudo modprobe " + module + " && " + device_.command_to_end_loan());
    if (PanelDevice::at(device_.sysfs).card.empty()) {
        const TreeNode node = TreeNode::of_device(device_.sysfs);
        if (device_.is_on_spi())
            reset_spi_mode(device_, node);
        unexport_pins(node);
        rebind(device_, "");
    }
    if (has_file_for_framebuffer(device_) && remove_file(device_.fb_path())) {
        warn("a program wrote to " + device_.fb_path() +
             " during the loan, which made a plain file there; that has been removed");
        rebind(device_, "");
    }
    device_ = PanelDevice::at(device_.sysfs);
    if (device_.card.empty())
        throw Error(failure,
                    "If a program still has its pins, 'sudo gpioinfo' shows which. Then run:\n  " +
                        device_.command_to_end_loan());
}

void Loan::end() {
    if (!changing_) {
        changing_.emplace(Lock::Loans);
        if (is_open_ended())
            return leave_open_ended();
    }
    if (!device_.has_loan_record())
        return;
    bind();
    keeps_supplies_.reset();

    // udev leaves the saved settings alone while there is a record, so that has to go last.
    const SavedSettings record = SavedSettings::read(device_.loan_record());
    DriverPanel panel(device_.card);
    panel.set(record.values);
    wait_for_udev();
    remove_file(device_.loan_record());
    return_console(panel, record.console);
}

LoanState::LoanState(const PanelDevice& device)
    : kept(services_wanting(loan_unit(device.device))), running(kept),
      command_to_end(device.command_to_end_loan()), kind(OpenEnded) {
    std::erase_if(running, std::not_fn(is_unit_running));
    if (!running.empty())
        command_to_end.insert(0, "sudo systemctl stop " + as_shell_line(running) + " && ");
    if (read_line(lock_path(device)).empty())
        return;
    const Fd file(open(lock_path(device).c_str(), O_RDONLY | O_CLOEXEC));
    struct flock holder = {};
    holder.l_type = F_RDLCK;
    kind = fcntl(file.get(), F_GETLK, &holder) == 0 && holder.l_type != F_UNLCK ? InUse : Abandoned;
    if (kind == InUse)
        borrower = as_shell_line(served_command(holder.l_pid));
}

std::string LoanState::text() const {
    if (kind == OpenEnded && !running.empty())
        return "is lent to " + as_shell_line(running);
    if (kind == OpenEnded && !kept.empty())
        return "is still lent for " + as_shell_line(kept) + ", whose last picture stays";
    if (kind == OpenEnded)
        return "is lent until further notice, by 'lend --start'";
    if (kind == Abandoned)
        return "is still lent, as oledctl was killed";
    return borrower.empty() ? "is lent to a command that is running" : "is lent to: " + borrower;
}

std::string LoanState::how_to_end_for_good() const {
    std::string text;
    for (const std::string& service : kept)
        text += "\nSo that " + service + " is not lent it again: sudo oledctl keep --undo " +
                as_shell_word(service);
    return text;
}

void forget_loans() {
    const Lock lock(Lock::Loans);
    for (const PanelDevice& device : PanelDevice::with_loan_record())
        remove_file(device.loan_record());
}

} // namespace pmoled
