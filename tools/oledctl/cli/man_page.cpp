// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/man_page.hpp"

namespace pmoled {
namespace {

constexpr const char* opening = R"(.\" SPDX-License-Identifier: GPL-2.0-only
.\" Do not edit: "make man-page" writes this file from the tables of the commands.
.TH OLEDCTL 1 2026-12-20 pmoled "User Commands"
.nh
.ad l
.SH NAME
oledctl \- draw on, adjust and test small monochrome OLED panels
.SH SYNOPSIS
.B oledctl
[\-d NAME] COMMAND [OPTION]... [ARGUMENT]...
.SH DESCRIPTION
.B oledctl
works with the panels of the pmoled kernel driver.
Members of the group
.B video
need no root, except where a command's examples use sudo.
Only the commands that draw need the panel to themselves;
the others work while another program or the console is drawing.
.PP
A TIME is a number with a unit, or several: 250ms, 1.5s, 10m, 1h30m.
A bare number is seconds.
Words after \-\- are never taken for options.
.SH OPTIONS
)";

constexpr const char* closing = R"(.SH EXIT STATUS
.TP
.B 0
Success.
.TP
.B 1
Any other failure, such as a bad file or a test left unfinished.
.TP
.B 2
A usage error.
Nothing was changed.
.TP
.B 3
A self\-test failed, \fBdoctor\fR found a problem, or \fBprobe\fR found nothing that works.
.TP
.B 4
There is no such panel.
.TP
.B 5
Permission was denied.
.TP
.B 6
Busy: another program is drawing on the panel or testing it, or a driver holds the address.
.SH ENVIRONMENT
.TP
.B OLEDCTL_DEVICE
The panel to use when \fB\-d\fR is not given.
.SH SEE ALSO
The manual, in /usr/share/doc/pmoled or /usr/local/share/doc/pmoled.
)";

/// Text that the formatter prints as it is, so that an example can be pasted into a shell.
std::string escaped(std::string_view text) {
    std::string result;
    for (const char c : text) {
        if (c == '.' && (result.empty() || result.back() == '\n'))
            result += "\\&";
        result += c == '-'    ? "\\-"
                  : c == '\\' ? "\\e"
                  : c == '\'' ? "\\(aq"
                  : c == '"'  ? "\\(dq"
                  : c == '`'  ? "\\(ga"
                  : c == '~'  ? "\\(ti"
                  : c == '^'  ? "\\(ha"
                              : std::string(1, c);
    }
    return result;
}

std::string option_entry(const Option& option) {
    std::string form = option.letter ? std::string{'-', option.letter} + ", --" : "--";
    form = "\\fB" + escaped(form + option.name);
    if (option.value)
        form += "=\\fI" + escaped(option.value);
    return ".TP\n" + form + "\\fR\n" + escaped(option.help) + "\n";
}

std::string command_section(const Command& command) {
    std::string text = ".SS " + escaped(command.name) + (*command.operands ? " " : "") +
                       escaped(command.operands) + "\n" + escaped(command.description);
    for (const Option& option : command.options)
        text += option_entry(option);
    return text + ".PP\nExamples:\n.RS 2\n.EX\n" + escaped(command.examples) + ".EE\n.RE\n";
}

} // namespace

std::string man_page(std::span<const Command* const> commands) {
    std::string page = opening;
    for (const Option& option : program_options)
        page += option_entry(option);
    page += ".SH COMMANDS\n";
    for (const Command* command : commands)
        page += command_section(*command);
    return page + closing;
}

} // namespace pmoled
