// SPDX-License-Identifier: GPL-2.0-only
// Services from before pmoled, in the shapes that vendors give them.
#pragma once

#include "boot.hpp"
#include "support/i2c_trace.hpp"

namespace pmoled::vm {

inline Picture drawing(int number) {
    return Picture::random(128, 64, number);
}

/// A command that starts the chip, draws that picture and ends. Further words are ignored.
inline std::string draws(const Board& board, int number, const std::string& script = "draw") {
    const std::string trace = "/opt/old/" + std::to_string(number);
    write_file(trace, start_up(drawing(number)));
    return "/opt/old/" + script + " " + board.bus_device() + " " + trace;
}

/// As draws(), but it then keeps the bus open.
inline std::string draws_and_stays(const Board& board, int number) {
    return draws(board, number, "stay");
}

/// systemd loads a new unit when it is first named.
inline void add_service(const std::string& name, const std::string& settings) {
    write_file("/usr/lib/systemd/system/" + name + ".service", "[Service]\n" + settings + "\n");
}

inline void install_old_programs() {
    must_run("mkdir -p /opt/old");
    write_file("/opt/old/draw", "#!/bin/sh\nexec i2c-client $1 open write <$2\n");
    write_file("/opt/old/stay",
               "#!/bin/sh\n(cat $2; exec sleep 9999) | i2c-client $1 open write\n");
    // The packages' scripts have not run, and "other" includes files that they would have made.
    must_run("chmod +x /opt/old/*; rm -f /etc/pam.d/other");
    write_file("/etc/pam.d/sudo", "account required pam_permit.so\nauth required pam_permit.so\n"
                                  "session required pam_permit.so\n");
}

inline std::string journal_of(const std::string& unit) {
    return shell("journalctl -n 40 -u " + unit + " -u 'pmoled-*'").out;
}

/// The third boot keeps these, and the fourth starts and halts with them. Only it has the file
/// that they wait for.
inline void install_services_for_halt(const Board& lent, const Board& emulated) {
    const std::string unit = "\n[Unit]\nConditionPathExists=/opt/old/fourth-boot\n";
    add_service("early", "RemainAfterExit=yes\nExecStart=sudo " + draws(lent, 1) + unit +
                             "DefaultDependencies=no");
    add_service("farewell",
                "RemainAfterExit=yes\nExecStart=true\nExecStop=" + draws(lent, 2) + unit);
    // When it is told to stop, it draws without a new process, which systemd might end too.
    write_file("/opt/old/last", start_up(drawing(4)));
    write_file("/opt/old/last-word",
               "#!/bin/sh\nlast=$(cat /opt/old/last); trap : TERM\n"
               "(trap 'echo \"$last\"; exit' TERM; cat $2; sleep 9999 >/dev/null & wait) |\n"
               "(trap '' TERM; exec i2c-client $1 open write)\n");
    must_run("chmod +x /opt/old/last-word");
    add_service("emulated", "ExecStart=" + draws(emulated, 3, "last-word") + unit +
                                "DefaultDependencies=no\nConflicts=shutdown.target\n"
                                "Before=shutdown.target");
}

} // namespace pmoled::vm
