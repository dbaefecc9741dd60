// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/probe/bus.hpp"

#include "common/file.hpp"
#include "common/panel_device.hpp"
#include "oledctl/cli/error.hpp"
#include "oledctl/probe/core.hpp"
#include "oledctl/system/gpio.hpp"

#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
extern "C" {
#include <i2c/smbus.h>
}

namespace pmoled {
namespace {

using std::to_string;

/// `device` is the directory in sysfs of a bus device that has a driver.
BusyError held_error(const std::string& what, const std::string& device) {
    const std::string driver = real_path(device + "/driver");
    const std::string name = base_name(device);
    return BusyError(what + " is held by the driver " + base_name(driver),
                     "If that is your panel and no other device, remove its dtoverlay line "
                     "from\nconfig.txt and reboot, or free it for now:\n  echo " +
                         name + " | sudo tee " + driver + "/unbind" +
                         (name.starts_with("spi")
                              ? "\n  echo spidev | sudo tee " + device +
                                    "/driver_override\n  echo " + name +
                                    " | sudo tee /sys/bus/spi/drivers/spidev/bind"
                              : ""));
}

/// What I2C and SPI have in common.
class DevicePort : public WiredPort {
public:
    void take_reset(const std::optional<GpioName>& name) {
        if (name)
            reset_.emplace(*name);
    }

    void reset() override {
        if (!reset_)
            return;
        // Longer than any of the chips needs; the SSD1315 wants 20 ms before its first byte.
        reset_->set(false);
        wait_ms(1);
        reset_->set(true);
        wait_ms(20);
    }

    void wait_ms(unsigned int ms) override { usleep(ms * 1000); }

    void limit_messages(size_t bytes) override { block_ = std::min(block_, bytes); }

protected:
    DevicePort(std::string path, const char* if_missing) : path_(std::move(path)) {
        if (real_path(path_).empty())
            throw NoPanelError("there is no " + path_, if_missing);
        fd_ = open_device(path_);
    }

    std::string path_;
    Fd fd_;
    std::optional<Gpio> reset_;
    size_t block_ = longest_message;
};

/// Uses SMBus calls only, which every adapter has or the kernel makes of plain I2C.
class I2cPort : public DevicePort {
public:
    enum class Found { Nothing, Chip, Driver, Unknown };

    explicit I2cPort(uint32_t bus)
        : DevicePort(I2cPlace{bus}.path(),
                     "Run 'sudo modprobe i2c-dev'. On a Raspberry Pi, config.txt also needs\n"
                     "dtparam=i2c_arm=on and a reboot; pins 3 and 5 are then /dev/i2c-1."),
          bus_(bus) {}

    /// Returns false if a driver holds the address.
    bool select(uint8_t address) {
        address_ = address;
        if (ioctl(fd_.get(), I2C_SLAVE, static_cast<unsigned long>(address)) == 0)
            return true;
        if (errno != EBUSY)
            throw_os_error("cannot use " + path_);
        return false;
    }

    /// Selects the address and calls it with no data, which changes no chip. Not every adapter can.
    Found look_at(uint8_t address) {
        if (!select(address))
            return Found::Driver;
        if (i2c_smbus_write_quick(fd_.get(), I2C_SMBUS_WRITE) >= 0)
            return Found::Chip;
        return errno == ENXIO || errno == EREMOTEIO ? Found::Nothing : Found::Unknown;
    }

    /// Writes a command that a panel ignores, since many boards do not answer a read.
    bool takes_command() {
        return i2c_smbus_write_byte_data(fd_.get(), PMOLED_COMMAND, OP_NOP) >= 0;
    }

    void write(uint8_t kind, std::span<const uint8_t> bytes) override {
        while (!bytes.empty()) {
            const size_t length = std::min(bytes.size(), block_);
            // Some adapters have no blocks at all, and some refuse long ones with EINVAL.
            if ((length == 1
                     ? i2c_smbus_write_byte_data(fd_.get(), kind, bytes[0])
                     : i2c_smbus_write_i2c_block_data(fd_.get(), kind, length, bytes.data())) >= 0)
                bytes = bytes.subspan(length);
            else if ((errno == EOPNOTSUPP || errno == EINVAL) && length > 1)
                block_ = length / 2;
            else
                throw_os_error("cannot write to " + hex_byte(address_) + " on " + path_, errno,
                               "It answered before: look for a loose wire or a weak supply.");
        }
    }

    bool read(uint8_t kind, std::span<uint8_t> bytes) override {
        return i2c_smbus_read_i2c_block_data(fd_.get(), kind, bytes.size(), bytes.data()) ==
               std::ssize(bytes);
    }

    Wiring wiring() const override {
        Wiring wiring{"pmoled-i2c", {}};
        if (bus_ != 1)
            wiring.parameters.push_back("bus=" + to_string(bus_));
        if (address_ != 0x3c)
            wiring.parameters.push_back("address=" + hex_byte(address_));
        if (reset_)
            wiring.parameters.push_back("reset_pin=" + to_string(reset_->offset()));
        return wiring;
    }

private:
    uint32_t bus_;
    uint8_t address_ = 0;
};

class SpiPort : public DevicePort {
public:
    SpiPort(uint32_t bus, uint32_t chip_select, std::optional<uint32_t> hz,
            const std::optional<GpioName>& dc)
        : DevicePort("/dev/spidev" + to_string(bus) + "." + to_string(chip_select),
                     "On a Raspberry Pi, put dtparam=spi=on in config.txt and reboot."),
          bus_(bus), chip_select_(chip_select), hz_(hz) {
        // Only the clock's phase and the bit order: the chip select's polarity is the board's.
        uint8_t mode = 0;
        const bool known = ioctl(fd_.get(), SPI_IOC_RD_MODE, &mode) == 0;
        mode &= ~(SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST);
        if (!known || ioctl(fd_.get(), SPI_IOC_WR_MODE, &mode) != 0)
            throw_os_error("cannot set up " + path_);
        if (dc)
            dc_.emplace(*dc);
    }

    void write(uint8_t kind, std::span<const uint8_t> bytes) override {
        for (size_t at = 0; at < bytes.size(); at += block_)
            send(kind, bytes.subspan(at, std::min(block_, bytes.size() - at)));
    }

    Wiring wiring() const override {
        Wiring wiring{"pmoled-spi", {}};
        auto& parameters = wiring.parameters;
        if (bus_ != 0)
            parameters.push_back("bus=" + to_string(bus_));
        if (chip_select_ != 0)
            parameters.push_back("cs=" + to_string(chip_select_));
        if (hz_)
            parameters.push_back("speed=" + to_string(*hz_));
        parameters.push_back(dc_ ? "dc_pin=" + to_string(dc_->offset()) : "3wire");
        parameters.push_back(reset_ ? "reset_pin=" + to_string(reset_->offset()) : "no_reset");
        return wiring;
    }

private:
    void send(uint8_t kind, std::span<const uint8_t> bytes) {
        uint8_t packed[(longest_message / PMOLED_PACKED_WORDS + 1) * PMOLED_PACKED_BYTES];
        if (dc_)
            dc_->set(kind == PMOLED_DATA);
        else
            bytes = {packed, pmoled_pack_9bit(packed, kind, bytes.data(), bytes.size())};
        spi_ioc_transfer transfer{};
        transfer.tx_buf = reinterpret_cast<uintptr_t>(bytes.data());
        transfer.len = bytes.size();
        transfer.speed_hz = hz_.value_or(1000000);
        transfer.bits_per_word = 8;
        if (ioctl(fd_.get(), SPI_IOC_MESSAGE(1), &transfer) < 0)
            throw_os_error("cannot write to " + path_);
    }

    uint32_t bus_;
    uint32_t chip_select_;
    std::optional<uint32_t> hz_;
    std::optional<Gpio> dc_;
};

/// Whether a script feeds the answers, from a pipe or a file. It expects no further question.
bool answers_are_piped() {
    struct stat input = {};
    return fstat(STDIN_FILENO, &input) == 0 && !S_ISCHR(input.st_mode);
}

/// Empty if the person quits.
std::optional<bool> may_write_to(const std::string& place, bool answers, Dialogue& dialogue) {
    const auto answer = dialogue.ask(
        (answers ? "A chip answers at " : "There may be a chip at ") + place +
            ". Test cards would upset a device\nthat is not a panel, such as a port expander. "
            "Write to it?",
        {{"yes"}, {"no"}});
    return answer ? std::optional(*answer == 0) : std::nullopt;
}

} // namespace

std::unique_ptr<WiredPort> open_i2c(uint32_t bus, std::optional<uint8_t> address,
                                    const std::optional<GpioName>& reset, Dialogue& dialogue) {
    auto port = std::make_unique<I2cPort>(bus);
    // A chip that is held in reset does not acknowledge.
    port->take_reset(reset);
    port->reset();

    const std::string where = " on " + I2cPlace{bus}.path();
    const bool must_ask = !address && !answers_are_piped();
    bool refused = false;
    std::vector<uint8_t> chips;
    std::optional<BusyError> held;
    for (const uint8_t candidate : {0x3c, 0x3d}) {
        if (candidate != address.value_or(candidate) || (must_ask && !chips.empty()))
            continue;
        using enum I2cPort::Found;
        const auto found = port->look_at(candidate);
        if (found == Driver && !held)
            held = held_error(hex_byte(candidate) + where,
                              "/sys/bus/i2c/devices/" + I2cPlace{bus, candidate}.device());
        if (found == Driver || found == Nothing)
            continue;
        const std::optional<bool> allowed =
            must_ask ? may_write_to(hex_byte(candidate) + where, found == Chip, dialogue) : true;
        if (!allowed)
            return nullptr;
        refused |= !*allowed;
        if (*allowed && (found == Chip || port->takes_command()))
            chips.push_back(candidate);
    }
    if (chips.empty() && refused)
        return nullptr;
    if (chips.empty() && held)
        throw BusyError(*held);
    if (chips.empty())
        throw NoPanelError(
            "nothing answers at " + (address ? hex_byte(*address) : "0x3c or 0x3d") + where,
            "Check VCC and GND, whose order differs between boards, and SDA and SCL.\n"
            "If the board has a RES pin, wire it to a GPIO and give --reset.");

    std::optional<size_t> choice = 0;
    if (chips.size() > 1)
        choice = dialogue.ask("Two chips answer. Which one is to be tried?", {{"0x3c"}, {"0x3d"}});
    if (!choice)
        return nullptr;
    if (held)
        dialogue.say(held->what() + std::string("."));
    port->select(chips[*choice]);
    if (!must_ask)
        dialogue.say("A chip answers at " + hex_byte(chips[*choice]) + where + ".");
    return port;
}

std::unique_ptr<WiredPort> open_i2c_at(I2cPlace place, const std::optional<GpioName>& reset) {
    auto port = std::make_unique<I2cPort>(place.bus);
    if (!port->select(place.address))
        throw held_error(place.device(), "/sys/bus/i2c/devices/" + place.device());
    port->take_reset(reset);
    return port;
}

std::unique_ptr<WiredPort> open_spi(uint32_t bus, uint32_t chip_select, std::optional<uint32_t> hz,
                                    const std::optional<GpioName>& dc,
                                    const std::optional<GpioName>& reset) {
    const std::string name = "spi" + to_string(bus) + "." + to_string(chip_select);
    const std::string device = "/sys/bus/spi/devices/" + name;
    const std::string driver = driver_of(device);
    if (!driver.empty() && driver != "spidev")
        throw held_error(name, device);
    auto port = std::make_unique<SpiPort>(bus, chip_select, hz, dc);
    port->take_reset(reset);
    return port;
}

} // namespace pmoled
