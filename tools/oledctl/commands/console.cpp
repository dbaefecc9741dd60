// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/parse.hpp"
#include "oledctl/cli/report.hpp"
#include "oledctl/commands/commands.hpp"
#include "oledctl/console/vt.hpp"

#include <algorithm>
#include <cstdio>

#include <linux/vt.h>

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

ConsoleFont load_font(const std::string& name, const drm_pmoled_info& info) {
    std::string path = name;
    if (name == "5x8" || name == "6x12" || name == "8x16") {
        path = "/usr/share/consolefonts/spleen-" + name + ".psfu.gz";
        if (real_path(path).empty())
            throw Error(Exit::Failure, "the font " + path + " is missing",
                        "Install it with 'sudo apt install fonts-spleen', or name a PSF file "
                        "with --font.");
    }
    ConsoleFont font = read_psf(path);
    if (font.width > info.width || font.height > info.height)
        throw usage_error("a font of " + size_text(font.width, font.height) +
                          " does not fit a panel of " + size_text(info.width, info.height));
    font.replace_blank_glyphs();
    return font;
}

bool is_held(const Panel& panel) {
    return panel.info().state & DRM_PMOLED_STATE_HELD;
}

void turn_on(const Panel& panel, ConsoleMap& map, int number, const ConsoleFont& font) {
    VirtualTerminal terminal(number);
    if (!terminal.shows_text())
        throw Error(Exit::Busy, "tty" + std::to_string(number) + " is showing graphics",
                    "Choose a text terminal with --vt.");
    {
        // A DRM master or a held picture would hide the console.
        Panel master = Panel::open(panel.path());
        master.become_master();
        master.hold(false);
    }

    const auto before = map.read();
    const int from = before.contains(number) ? before.at(number) : -1;
    // A terminal that is on no framebuffer takes no font.
    if (from < 0)
        map.move(number, panel.fb_index());
    // A second "on" must not record the small font as the one to go back to.
    if (!is_panel_device(fb_directory(from)) || !ConsoleOrigin::load(number))
        ConsoleOrigin{from, terminal.font()}.save(number);
    // The font first: the old one may be taller than the whole panel.
    terminal.set_font(font);
    map.move(number, panel.fb_index());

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
            return std::stoi(base_name(path).substr(2));
    return -1;
}

/// The console leaves its last text behind in the framebuffer.
void clear_framebuffer(const Panel& panel) {
    const Fd fb = open_device(panel.fb_path());
    const std::vector<char> zeros(65536);
    while (write(fb.get(), zeros.data(), zeros.size()) > 0) {
    }
    if (errno != ENOSPC && errno != EFBIG)
        throw os_error("cannot clear " + panel.fb_path());
    fsync(fb.get());
}

void turn_off(const Panel& panel, ConsoleMap& map) {
    const int fb = panel.fb_index();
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
        if (origin == origins.end())
            continue;
        // With its screen gone, the font may fit nowhere; the kernel's own always does.
        ConsoleFont& font = origin->second.font;
        if (target < 0 && font.height > panel.info().height)
            font.count = 0;
        VirtualTerminal(number).set_font(font);
        ConsoleOrigin::forget(number);
    }
    if (has_no_screen)
        ConsoleMap::unbind();
    if (!is_held(panel))
        clear_framebuffer(panel);
}

Exit run(const Args& args) {
    const bool bare = args.operands().empty();
    const bool on = !bare && parse_choice(args.operands()[0], "console", {"on", "off"}) == 0;
    if (!on && (args.has("vt") || args.has("font")))
        throw usage_error("--vt and --font go with 'console on'");
    const auto vt = args.value("vt");
    const int number = vt ? static_cast<int>(parse_number(*vt, "--vt", 1, MAX_NR_CONSOLES)) : 0;

    const Panel panel = args.panel();
    if (panel.fb_index() < 0)
        throw Error(Exit::Failure, panel.name() + " has no framebuffer device",
                    "The kernel needs CONFIG_DRM_FBDEV_EMULATION, and drm_kms_helper's "
                    "fbdev_emulation=1.");
    if (!bare && geteuid() != 0)
        throw Error(Exit::Denied, "only root may move the console", "Run this with sudo.");

    ConsoleMap map(panel.fb_path());
    if (bare)
        std::puts(terminals_on(panel.fb_index(), map.read()).empty() ? "off" : "on");
    else if (on)
        turn_on(panel, map, vt ? number : VirtualTerminal::active(),
                load_font(args.value("font").value_or("5x8"), panel.info()));
    else
        turn_off(panel, map);
    return Exit::Ok;
}

} // namespace

const Command console_command{
    .name = "console",
    .operands = "[on|off]",
    .summary = "move the text console to the panel, and back",
    .description =
        "'on' moves the virtual terminal on show to the panel, with a small font. 'off'\n"
        "gives it back its screen and font, and takes any others off the panel too; if\n"
        "there is no other screen, the console is shown nowhere. Both need root, and\n"
        "last until a reboot. With no argument, print on or off.\n",
    .examples = "sudo oledctl console on\n"
                "sudo oledctl console on --font 6x12 --vt 2\n"
                "sudo oledctl console off\n",
    .options =
        {
            {"font", 'f', "5x8|6x12|8x16|FILE", "a size of Spleen (default 5x8), or a PSF font"},
            {"vt", 0, "N", "move /dev/ttyN instead"},
        },
    .min_operands = 0,
    .max_operands = 1,
    .run = run,
};

} // namespace pmoled
