# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What `make demo` runs in the guest when it is given no command.
set -e
echo "The kernel's console is on the panel."
for line in "Linux $(uname -r | cut -d. -f1,2)" "$(uname -m)" "pmoled" "" \
    '\e[31mred \e[32mgreen \e[34mblue\e[m' "" "This is fbcon," "on a simulated" "panel." ""; do
    printf '\n%b' "$line" >/dev/tty1
    sleep 0.3
done
sleep 1
echo "And this is oledctl's test card."
oledctl testcard
