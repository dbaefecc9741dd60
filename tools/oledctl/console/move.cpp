// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/console/move.hpp"

#include "common/card.hpp"
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/console/follow.hpp"
#include "oledctl/console/font_file.hpp"
#include "oledctl/console/repertoire.hpp"
#include "oledctl/console/vt.hpp"
#include "oledctl/system/lock.hpp"

#include <algorithm>

namespace pmoled {
namespace {

std::string fb_directory(int fb) {
    return "/sys/class/graphics/fb" + std::to_string(fb);
}

std::vector<int> terminals_on(int fb, const std::map<int, int>& map) {
    std::vector<int> terminals;
    for (const auto& [terminal, its_fb] : map)
        if (its_fb == fb)
            terminals.push_back(terminal);
    return terminals;
}

ConsoleFont font_for_panel(const std::string& name, const drm_pmoled_info& info) {
    ConsoleFont font = load_console_font(name);
    if (font.width > info.width || font.height > info.height)
        throw UsageError("a font of " + size_text(font.width, font.height) +
                         " does not fit a panel of " + size_text(info.width, info.height));
    return font;
}

/// A new terminal copies the font of the one on show. So those that Ctrl-Alt-Fn reaches on a
/// monitor are made now, while that font is still the monitor's.
void make_monitors_terminals(const std::map<int, int>& map) {
    constexpr int function_keys = 12;
    for (const auto& [number, fb] : map)
        if (number <= function_keys && !VirtualTerminal::is_made(number) &&
            !is_panel_device(fb_directory(fb)))
            const VirtualTerminal made(number);
}

/// A terminal that was made beside one on the panel has copied its small font, `small`. It gets
/// the font that the other had before.
void take_back_copied_font(int number, const ConsoleFont& small, const ConsoleFont& former) {
    if (!VirtualTerminal::is_made(number))
        return;
    VirtualTerminal terminal(number);
    if (terminal.shows_text() && terminal.font().glyphs == small.glyphs)
        terminal.set_font(former);
}

void turn_on(const DriverPanel& panel, ConsoleMap& map, int number, ConsoleFont font) {
    VirtualTerminal terminal(number);
    if (!terminal.shows_text())
        throw BusyError("tty" + std::to_string(number) + " is showing graphics",
                        "Choose a text terminal with --vt.");
    stop_follower(panel.device());
    // A held picture would hide the console.
    if (panel.info().state & DRM_PMOLED_STATE_HELD)
        DriverPanel(panel.device().card).release();

    const auto before = map.read();
    const int from = before.contains(number) ? before.at(number) : -1;
    make_monitors_terminals(before);
    // A terminal that is on no framebuffer takes no font.
    if (from < 0)
        map.move(number, panel.device().fb_index());
    // A second "on" must not record the small font as the one to go back to.
    if (!is_panel_device(fb_directory(from)) || !ConsoleOrigin::load(number))
        ConsoleOrigin{from, terminal.font()}.save(number);
    font = fitted_to_console(font);
    // A font with no table must not be read by the table of an earlier "on".
    if (font.characters.empty())
        font.characters = ConsoleOrigin::load(number).value_or(ConsoleOrigin{}).font.characters;
    // The font first: the old one may be taller than the whole panel.
    terminal.set_font(font);
    map.move(number, panel.device().fb_index());

    std::printf("tty%d is on %s, with %s characters\n", number, panel.name().c_str(),
                terminal.size().c_str());
    if (number != VirtualTerminal::active())
        std::printf("It shows after 'sudo chvt %d'.\n", number);
}

/// Where terminals go that have no place to go back to: the framebuffer of the other terminals,
/// or else one that is not a panel; -1 if there is none.
int other_framebuffer(int fb, const std::map<int, int>& map) {
    for (const auto& entry : map)
        if (entry.second != fb)
            return entry.second;
    for (const auto& path : find_paths("/sys/class/graphics/fb[0-9]*"))
        if (!is_panel_device(path))
            return fb_number(path);
    return -1;
}

void turn_off(const DriverPanel& panel, ConsoleMap& map) {
    stop_follower(panel.device());
    const int fb = panel.device().fb_index();
    const auto before = map.read();
    const auto terminals = terminals_on(fb, before);
    if (terminals.empty())
        return;

    std::map<int, ConsoleOrigin> origins;
    int fallback = other_framebuffer(fb, before);
    for (const int number : terminals) {
        if (auto origin = ConsoleOrigin::load(number)) {
            if (origin->fb < 0 && terminals.size() == before.size())
                fallback = -1;
            origins[number] = std::move(*origin);
        }
    }

    bool has_no_screen = false;
    for (const int number : terminals) {
        const auto origin = origins.find(number);
        int target = origin == origins.end() ? -1 : origin->second.fb;
        if (target == fb || real_path(fb_directory(target)).empty())
            target = fallback;
        if (target >= 0)
            map.move(number, target);
        has_no_screen |= target < 0;
    }
    for (auto& [number, origin] : origins) {
        // With its screen gone, the font may fit nowhere; the kernel's own always does.
        if (has_no_screen && origin.font.height > panel.info().height)
            origin.font.count = 0;
        VirtualTerminal terminal(number);
        const ConsoleFont small = terminal.font();
        terminal.set_font(origin.font);
        ConsoleOrigin::forget(number);
        for (const auto& entry : before)
            if (!ConsoleOrigin::load(entry.first))
                take_back_copied_font(entry.first, small, origin.font);
    }
    if (has_no_screen)
        ConsoleMap::unbind();
}

/// `device` is the panel's name on the bus.
std::string last_choice_path(const std::string& device) {
    return std::string(state_directory) + "/console-" + device;
}

/// The user's last choice since boot, or else the saved one, which may be still to apply.
ConsoleChoice::Place chosen_place(const PanelDevice& panel) {
    try {
        const auto last = SavedSettings::read(last_choice_path(panel.device)).console.place;
        if (last != ConsoleChoice::Auto)
            return last;
        return SavedSettings::read(saved_settings_path(panel)).console.place;
    } catch (const Error&) {
        // A damaged file, which restore reports, must not keep the console from a monitor.
        return ConsoleChoice::Auto;
    }
}

/// Whether the kernel's command line says where the console goes.
bool booted_with_console_map() {
    return std::ranges::any_of(split(read_line("/proc/cmdline"), ' '), [](const std::string& word) {
        return word.starts_with("fbcon=") && word.find("map:") != std::string::npos;
    });
}

/// N of the first /dev/fbN that is a graphics card's, or -1. Small displays such as a TFT or a
/// matrix of LEDs are on SPI or I2C, or have no DRM driver.
int monitor_framebuffer() {
    for (const auto& path : find_paths("/sys/class/graphics/fb[0-9]*")) {
        const std::string bus = base_name(real_path(path + "/device/subsystem"));
        if (bus != "i2c" && bus != "spi" && !real_path(path + "/device/drm").empty())
            return fb_number(path);
    }
    return -1;
}

/// The kernel gives a panel its 8x8 font, and would have given a monitor a larger one.
void enlarge_font(int number) {
    if (!VirtualTerminal::is_made(number))
        return;
    VirtualTerminal terminal(number);
    if (!terminal.shows_text())
        return;
    if (const ConsoleFont font = terminal.font(); font.width == 8 && font.height == 8)
        terminal.set_font({});
}

void need_root() {
    if (geteuid() != 0)
        throw AccessError("only root may move the console, or show it", "Run this with sudo.");
}

ConsoleMap console_map_of(const DriverPanel& panel) {
    if (panel.device().fb_index() < 0)
        throw Error(panel.name() + " has no framebuffer device",
                    "The kernel needs CONFIG_DRM_FBDEV_EMULATION, and drm_kms_helper's "
                    "fbdev_emulation=1.");
    return ConsoleMap(panel.device().fb_path());
}

} // namespace

bool has_console(const DriverPanel& panel) {
    return !terminals_on(panel.device().fb_index(), console_map_of(panel).read()).empty();
}

void move_console(const DriverPanel& panel, const ConsoleChoice& choice) {
    ConsoleMap map = console_map_of(panel);
    need_root();
    // The follower would find this out only after the console has left the panel.
    if (choice.place == ConsoleChoice::Follow)
        require_driver(panel.fd(), {1, 3});
    std::optional<Lock> lock(std::in_place, Lock::Console);
    const ConsoleFont font =
        choice.has_font() ? font_for_panel(choice.font, panel.info()) : ConsoleFont{};
    SavedSettings record{.console = choice};
    if (!is_font_size(choice.font))
        record.console.font = real_path(choice.font);
    // A font that came through a pipe cannot be loaded again.
    if (record.console.font.empty() && choice.place == ConsoleChoice::Follow)
        throw UsageError("'console follow' needs its font in a file");
    if (record.console.font.empty())
        record.console.font = ConsoleChoice().font;

    // A terminal that is followed must be on another screen, or on none, to keep its full size.
    if (choice.place == ConsoleChoice::On)
        turn_on(panel, map, choice.terminal ? choice.terminal : VirtualTerminal::active(), font);
    else
        turn_off(panel, map);
    record.write(last_choice_path(panel.info().device));
    if (choice.place == ConsoleChoice::Follow)
        start_follower(panel.device(), record.console);
    lock.reset();

    // A monitor may have appeared while the console was being taken off.
    if (choice.place != ConsoleChoice::On)
        give_console_to_monitor();
    if (choice.place == ConsoleChoice::Follow) {
        const int number = choice.terminal ? choice.terminal : VirtualTerminal::active();
        const std::string size = VirtualTerminal(number).size();
        std::printf(
            "%s follows tty%d, and shows %s of its %s characters\n", panel.name().c_str(), number,
            size_text(panel.info().width / font.width, panel.info().height / font.height).c_str(),
            size.c_str());
    }
}

void follow_console(const DriverPanel& panel, const ConsoleChoice& choice) {
    need_root();
    be_follower(panel.device(), font_for_panel(choice.font, panel.info()), choice.terminal);
}

void give_console_to_monitor() {
    need_root();
    const Lock lock(Lock::Console);
    const int monitor = monitor_framebuffer();
    if (monitor < 0 || booted_with_console_map())
        return;
    ConsoleMap map("/dev/fb" + std::to_string(monitor));
    for (const PanelDevice& panel : PanelDevice::all()) {
        const ConsoleChoice::Place place = chosen_place(panel);
        if (place == ConsoleChoice::On || panel.fb_index() < 0)
            continue;

        const auto before = map.read();
        auto terminals = terminals_on(panel.fb_index(), before);
        // With no other screen, "console off" has left the console on no framebuffer.
        if (before.empty() && place != ConsoleChoice::Auto)
            terminals = {VirtualTerminal::active()};
        for (const int number : terminals) {
            map.move(number, monitor);
            enlarge_font(number);
        }
    }
}

ConsoleChoice vacate_console(const DriverPanel& panel) {
    const Lock lock(Lock::Console);
    if (has_follower(panel.device())) {
        stop_follower(panel.device());
        if (ConsoleChoice was = last_console_choice(panel); was.place == ConsoleChoice::Follow)
            return was;
    }
    const int fb = panel.device().fb_index();
    if (fb < 0 || !has_console(panel))
        return {.place = ConsoleChoice::Off};
    ConsoleMap map = console_map_of(panel);
    ConsoleChoice was = last_console_choice(panel);
    for (const int number : terminals_on(fb, map.read())) {
        if (was.place == ConsoleChoice::On && ConsoleOrigin::load(number)) {
            was.terminal = number;
            turn_off(panel, map);
            return was;
        }
    }
    return {};
}

void return_console(const DriverPanel& panel, const ConsoleChoice& was) {
    const Lock lock(Lock::Console);
    const int fb = panel.device().fb_index();
    if (fb < 0)
        return;
    ConsoleMap map = console_map_of(panel);
    if (was.place == ConsoleChoice::On)
        return turn_on(panel, map, was.terminal, font_for_panel(was.font, panel.info()));
    if (was.place == ConsoleChoice::Follow) {
        turn_off(panel, map);
        return start_follower(panel.device(), was);
    }
    if (was.place == ConsoleChoice::Off)
        return turn_off(panel, map);
    // With no monitor, the kernel has moved the console to any other panel.
    for (const auto& [number, its_fb] : map.read())
        if (its_fb != fb && is_panel_device(fb_directory(its_fb)) && !ConsoleOrigin::load(number))
            map.move(number, fb);
}

ConsoleChoice last_console_choice(const DriverPanel& panel) {
    return SavedSettings::read(last_choice_path(panel.info().device)).console;
}

} // namespace pmoled
