// SPDX-License-Identifier: GPL-2.0-only
// From the device tree's node to an answer on the bus.
#include "common/tree_node.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/doctor/diagnosis.hpp"
#include "oledctl/setup/panel_entry.hpp"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
extern "C" {
#include <i2c/smbus.h>
}

namespace pmoled {
namespace {

const char* const setup_advice = "Name your panel or board; 'oledctl setup --help' shows how:";

enum class Reply { Answers, Silent, Unknown };

/// Sends the address and no data, as i2cdetect does, so that no chip's state changes.
Reply call_address(unsigned int bus, unsigned int address, bool ours) {
    const Fd adapter(open(I2cPlace{bus}.path().c_str(), O_RDWR | O_CLOEXEC));
    if (ioctl(adapter.get(), ours ? I2C_SLAVE_FORCE : I2C_SLAVE, static_cast<long>(address)) != 0)
        return Reply::Unknown;
    if (i2c_smbus_write_quick(adapter.get(), I2C_SMBUS_WRITE) >= 0)
        return Reply::Answers;
    if (errno == ENXIO || errno == EREMOTEIO)
        return Reply::Silent;
    // A Pi 5 cannot send an empty message. Not every board answers a read.
    return !ours && i2c_smbus_read_byte(adapter.get()) >= 0 ? Reply::Answers : Reply::Unknown;
}

/// Reports the panels under this node of the device tree that the kernel made no device of.
int report_unused_nodes(Diagnosis& diagnosis, const TreeNode& node) {
    const std::string compatible = node.text("compatible");
    const std::string panel = compatible.substr(compatible.find(',') + 1);
    if (!pmoled_panel_find(panel.c_str()) || !node.is_enabled()) {
        int count = 0;
        for (const std::string& child : find_paths(node.directory() + "/*/"))
            count += report_unused_nodes(diagnosis, TreeNode(child));
        return count;
    }
    for (const PanelDevice& device : diagnosis.panels())
        if (TreeNode::of_device(device.sysfs).directory() == node.directory())
            return 0;

    const std::string start = "the device tree has a panel, " + node.directory() + ", but ";
    if (!node.at("..").is_enabled())
        diagnosis.problem(Link::Node, start + "its bus is disabled",
                          "Set status = \"okay\" in the bus's node, and reboot.");
    else
        diagnosis.problem(Link::Node, start + "the kernel made no device of it",
                          "Another node has its address or chip select, or its bus has no "
                          "driver. The kernel's log says which:",
                          "sudo dmesg | grep -iE 'i2c|spi'");
    return 1;
}

/// Reports panels that are described for another driver, and whatever else has their addresses.
int report_rivals(Diagnosis& diagnosis) {
    const bool have_panel = !diagnosis.panels().empty();
    int count = 0;
    for (const PanelDevice& device : bus_devices()) {
        const auto place = I2cPlace::of_device(device.device);
        const bool is_oled = device.panel.starts_with("ssd13") || device.panel.starts_with("sh110");
        const bool in_the_way =
            !have_panel && place && (place->address == 0x3c || place->address == 0x3d);
        if (pmoled_panel_find(device.panel.c_str()) || !(is_oled || in_the_way))
            continue;
        count++;
        const std::string driver = device.driver();
        diagnosis.add(Link::Rival, have_panel ? Verdict::Note : Verdict::Problem,
                      device.device + " is described as '" + device.panel + "', which is " +
                          (driver.empty() ? "not one of pmoled's panels" : "held by " + driver),
                      "If that is your panel and no other device, take out the overlay that "
                      "describes it. This does so for a stock one:",
                      "sudo oledctl setup PANEL");
    }
    return count;
}

/// Only the device tree's buses are looked at: on a PC the others belong to GPUs and memory.
void report_no_node(Diagnosis& diagnosis) {
    std::string seen, options;
    for (const std::string& adapter : find_paths("/sys/bus/i2c/devices/i2c-[0-9]*")) {
        const unsigned int bus = std::stoul(base_name(adapter).substr(4));
        for (const unsigned int address : {0x3c, 0x3d}) {
            if (!seen.empty() || !TreeNode::of_device(adapter).exists() ||
                call_address(bus, address, false) != Reply::Answers)
                continue;
            seen = ", though a chip answers at " + hex_byte(address) + " on I2C bus " +
                   std::to_string(bus) + "; 'oledctl probe " + std::to_string(bus) +
                   "' finds out what it is";
            options = " --bus i2c-" + std::to_string(bus) + " --address " + hex_byte(address);
        }
    }
    diagnosis.problem(Link::Node, "the kernel has been told of no panel" + seen, setup_advice,
                      "sudo oledctl setup PANEL" + options);
}

void explain_silence(Diagnosis& diagnosis, const PanelDevice& panel, const I2cPlace& place) {
    const std::string silence = "nothing answers at " + hex_byte(place.address) + " on I2C bus " +
                                std::to_string(place.bus);
    const auto move_to = [&](unsigned int address, const std::string& why) {
        const std::string command = command_to_change_address(panel, hex_byte(address));
        diagnosis.problem(Link::Bus, silence + why,
                          command.empty() ? "Give it " + hex_byte(address) +
                                                ", as address= in its line of config.txt or as reg "
                                                "in its device-tree node, and reboot."
                                          : "Set the panel up at that address:",
                          command);
    };
    // Boards are marked with the address shifted left by a bit. "78" without "0x" is 0x4e.
    if (place.address == 0x78 || place.address == 78)
        return move_to(0x3c, ": a board marked 0x78 is at 0x3c");
    if (place.address == 0x7a)
        return move_to(0x3d, ": a board marked 0x7A is at 0x3d");
    for (const unsigned int other : {0x3c, 0x3d})
        if (other != place.address && call_address(place.bus, other, false) == Reply::Answers)
            return move_to(other, ", but a chip does at " + hex_byte(other));

    const std::string adapter = bus_node(panel.device);
    const bool looked = access(adapter.c_str(), R_OK | W_OK) == 0;
    diagnosis.problem(
        Link::Bus, silence,
        std::string("Shut down and unplug first. Check VCC and GND, whose order differs between "
                    "boards, and that SDA and SCL are not swapped. A RES pin must be wired too. "
                    "The panel lights by itself once it answers.") +
            (looked ? "" : " To look at the other address as well:"),
        looked ? "" : "sudo modprobe i2c-dev && sudo oledctl doctor");
}

} // namespace

void check_nodes_and_rivals(Diagnosis& diagnosis) {
    const TreeNode tree = TreeNode::top();
    const int unused = tree.exists() ? report_unused_nodes(diagnosis, tree) : 0;
    if (report_rivals(diagnosis) + unused == 0 && diagnosis.panels().empty())
        report_no_node(diagnosis);
}

void explain_unbound(Diagnosis& diagnosis, const PanelDevice& panel) {
    const std::string bus = "/sys/bus/" + base_name(real_path(panel.sysfs + "/subsystem"));
    const auto tell = [&](const std::string& file) {
        return "echo " + panel.device + " | sudo tee " + file;
    };
    const std::string bind = tell(bus + "/drivers_probe");
    if (const std::string rival = panel.driver(); !rival.empty()) {
        const std::string forced = panel.sysfs + "/driver_override";
        diagnosis.problem(Link::Rival, "the driver " + rival + " holds it", "Hand it to pmoled:",
                          (read_line(forced) == rival ? "echo | sudo tee " + forced + "; " : "") +
                              tell(bus + "/drivers/" + rival + "/unbind") + "; " + bind);
        return;
    }

    const auto deferred = read_whole_file("/sys/kernel/debug/devices_deferred");
    for (const std::string& line : lines_of(deferred.value_or(""))) {
        if (line.starts_with(panel.device + "\t")) {
            diagnosis.problem(Link::Probe,
                              "the driver waits for a GPIO or a supply that has not appeared: " +
                                  line.substr(panel.device.size() + 1),
                              "Check the pins and supplies that the panel's node names.");
            return;
        }
    }

    // The driver gives its reason, and then the driver core a bare number.
    std::string reason, previous;
    for (const std::string& line : diagnosis.log()) {
        if (!text_has(line, " " + panel.device + ": ") && !text_has(line, " " + panel.device + " "))
            continue;
        const bool is_number = text_has(line, "failed with error");
        reason = !is_number ? "" : text_has(previous, "error -") ? previous : line;
        previous = line;
    }
    if (text_has(reason, "EBUSY"))
        diagnosis.problem(
            Link::Probe, "the driver refused it: " + reason,
            "Another overlay, panel or program has that pin. This shows which:", "sudo gpioinfo");
    else if (!reason.empty())
        diagnosis.problem(Link::Probe, "the driver refused it: " + reason,
                          "Correct that in the panel's overlay, and reboot. On a Raspberry Pi, "
                          "'oledctl setup --list' shows where its line is.");
    else if (!diagnosis.may_read_log())
        diagnosis.problem(Link::Probe, "the driver has not taken it",
                          "Only root may read the reason:", "sudo oledctl doctor");
    else
        diagnosis.problem(Link::Probe, "the driver has not taken it, and has logged no error",
                          "Have it try again:", bind);
}

void check_bus(Diagnosis& diagnosis, const PanelDevice& panel, const drm_pmoled_info* info) {
    const bool lost = info && (info->state & DRM_PMOLED_STATE_LOST);
    const bool on = info && (info->state & DRM_PMOLED_STATE_ON);
    const auto place = I2cPlace::of_device(panel.device);
    // The driver learns of a loose wire only when it next sends. A panel that is off may be held
    // in reset, or have no supply.
    const Reply reply =
        place && on ? call_address(place->bus, place->address, true) : Reply::Unknown;
    if (place && (lost || reply == Reply::Silent))
        explain_silence(diagnosis, panel, *place);
    else if (lost)
        diagnosis.problem(Link::Bus, "transfers fail, or a supply or a GPIO does",
                          "The kernel's log has the error:", "sudo dmesg | grep pmoled");
    else if (panel.is_on_spi())
        diagnosis.add(Link::Bus, Verdict::NotChecked, "a panel on SPI cannot answer",
                      "If it is dark, check DC, RES and CS, and that the board is set for this "
                      "kind of SPI.");
    else if (reply == Reply::Answers)
        diagnosis.ok(Link::Bus, "it answers");
    else if (on)
        diagnosis.add(Link::Bus, Verdict::NotChecked,
                      "its address cannot be called through " + bus_node(panel.device),
                      "This asks through the driver, and makes the panel flicker:",
                      "oledctl -d " + panel.device + " selftest --auto");
    else
        diagnosis.add(Link::Bus, Verdict::NotChecked,
                      info ? "the panel is off" : "the panel was not opened");
}

} // namespace pmoled
