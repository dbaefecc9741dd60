#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Tries `make demo` and `make shell` as a user would, and records the counts as "demo".
#
#   demo.sh [CHECK...]
# shellcheck disable=SC2016,SC2317  # the dollars are for the guest; the checks are called by name
set -uo pipefail
# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"
cd "$TOP" || exit
unset MAKEFLAGS MAKELEVEL RUN PANEL BUS SHARE PARAMS
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

demo() { timeout 600 make -s demo "$@" </dev/null >"$work/out" 2>"$work/err"; }

# Width and height, from the header of the PNG.
picture_size() { od -An -j16 -N8 -tu4 --endian=big build/demo.png | xargs; }

# Waits until the output has that text, or the program that makes it has ended.
await() {
    until grep -aq "$1" "$work/out"; do
        kill -0 "$2" 2>/dev/null || return
        sleep 0.5
    done
}

the_default_ends_on_a_picture() {
    demo && [ "$(picture_size)" = '512 256' ] && grep -q '█▀▀▀▀' "$work/err"
}

# The modules are not built again: modules.sh only ever sees Kbuild, VERSION and drivers/.
it_needs_no_tests_and_prints_only_steps() {
    local copy=$work/checkout
    mkdir -p "$copy/build" && ln -s "$BUILD/modules" "$copy/build/modules" &&
        tar -c --exclude=./{tests,build,.git} . | tar -x -C "$copy" &&
        demo -C "$copy" --old-file=modules RUN='echo hello' && [ "$(cat "$work/out")" = hello ] &&
        grep -q 'Linking CXX executable' "$copy/build/logs/building-the-guests-programs.log" &&
        ! grep -vE '^==> |^    [0-9]+ s: |^( |▀|▄|█)*$' "$work/err"
}

a_boot_font_taller_than_the_panel_gives_way_to_one_that_fits() {
    demo PANEL=ssd1306-96x16 VM='--append fbcon=font:TER16x32 --timeout 300' \
        RUN='printf "\033cHi" >/dev/tty1; stty size </dev/tty1' &&
        [ "$(cat "$work/out")" = '2 12' ] && grep -q █ "$work/err"
}

etc_has_the_packages_configuration() {
    demo RUN='cat /etc/ld.so.conf.d/* && grep 1000 /etc/passwd && echo >/etc/new' &&
        grep -qx /usr/lib/aarch64-linux-gnu "$work/out" && grep -q ^user: "$work/out"
}

# The guest's Python is this machine's version, so a venv from here works there. Without an index,
# pip builds with Debian's setuptools and finds Debian's Pillow.
a_wheel_and_a_git_url_install_into_venvs_and_draw() {
    local pip=(-m pip --isolated --quiet --no-cache-dir) offline=(--no-index --no-build-isolation)
    local share=$work/venvs source=$work/source draw
    mkdir "$share" "$source" && cp -r --parents pyproject.toml VERSION COPYING.MIT tools/python "$source"
    {
        git -C "$source" init -q && git -C "$source" add . &&
            git -C "$source" -c user.name=test -c user.email=test@localhost commit -qm Source &&
            /usr/bin/python3 "${pip[@]}" wheel "${offline[@]}" --no-deps -w "$work" "$source" &&
            /usr/bin/python3 -m venv --system-site-packages --without-pip "$share"/{wheel,git} &&
            "$share/wheel/bin/python" "${pip[@]}" install "${offline[@]}" \
                "$work/pmoled-$(cat VERSION)-py3-none-any.whl" &&
            "$share/git/bin/python" "${pip[@]}" install "${offline[@]}" "git+file://$source"
    } >"$work/out" 2>"$work/err" || return
    # Each lights its own half of the panel.
    draw='import pmoled, sys
panel, left = pmoled.Panel(), int(sys.argv[1])
image = panel.snapshot()
image.paste(255, (left, 0, left + 32, 32))
panel.show(image)
print(pmoled.__file__)'
    demo PANEL=ssd1306-64x32 SHARE="$share" \
        RUN="/share/wheel/bin/python -c '$draw' 0 && /share/git/bin/python -c '$draw' 32" &&
        [ "$(cut -d/ -f3 "$work/out" | xargs)" = 'wheel git' ] &&
        [ "$(grep -cxF "$(printf '█%.0s' {1..64})" "$work/err")" = 16 ] &&
        ls "$share"/wheel/lib/*/site-packages/pmoled/py.typed >/dev/null
}

run_is_text_and_the_glass_is_what_it_left() {
    local command='x=5; echo "it'\''s $x" $(echo a) '\''$(shell b) # c'\''
printf "\033[?25l" >/dev/tty1; sleep 1; tr "\0" "\377" </dev/zero >/dev/fb0 2>/dev/null; true'
    demo PANEL=ssd1306-64x32 BUS=spi3 RUN="$command" &&
        [ "$(cat "$work/out")" = 'it'\''s 5 a $(shell b) # c' ] &&
        [ "$(picture_size)" = '256 128' ] &&
        [ "$(grep -cxF "$(printf '█%.0s' {1..64})" "$work/err")" = 16 ]
}

the_console_is_on_the_panel_and_a_failure_fails() {
    ! demo RUN='printf "\033[?25lH" >/dev/tty1; echo oops; exit 3' &&
        grep -qx oops "$work/out" && grep -q '^██   ██ ' "$work/err"
}

wrong_names_list_the_right_ones() {
    ! demo PANEL="it's wrong" && grep -q sh1108-160x160 "$work/out" "$work/err" &&
        ! demo PANEL=ssd1305-128x64 BUS=spi3 && grep -q 'i2c spi$' "$work/out" "$work/err"
}

the_shell_has_the_users_files() {
    local make
    mkdir "$work/my files" && echo 'echo ran $((6 * 7)) >/share/result' >"$work/my files/script"
    mkfifo "$work/keys"
    : >"$work/out"
    timeout 600 make -s shell SHARE="$work/my files" <"$work/keys" >"$work/out" 2>"$work/err" &
    make=$!
    { await 'Leave with exit' $make && echo 'sh /share/script; exit'; } >"$work/keys"
    wait $make && [ "$(cat "$work/my files/result")" = 'ran 42' ]
}

# The driver's 72x64 pixels lie on their side.
settings_are_taken_as_make_install_takes_them() {
    demo ROTATE=90 PARAMS='width=72 rotate=0' COLOUR=red RUN='cat /sys/class/drm/card0-*/modes' &&
        [ "$(cat "$work/out")" = 64x72 ] && grep -q 'COLOUR is no setting of make demo' "$work/err"
}

ctrl_c_leaves_no_guest() {
    local make
    : >"$work/out"
    # As at a terminal, the job gets a process group, and the signal goes to all of it.
    set -m
    make -s demo RUN='echo waiting; sleep 600' </dev/null >"$work/out" 2>"$work/err" &
    make=$!
    set +m
    await waiting $make && kill -INT -- -$make || return
    wait $make
    timeout 60 sh -c "while kill -0 -$make 2>/dev/null; do sleep 0.5; done"
}

[ $# != 0 ] || set -- the_default_ends_on_a_picture run_is_text_and_the_glass_is_what_it_left \
    the_console_is_on_the_panel_and_a_failure_fails wrong_names_list_the_right_ones \
    the_shell_has_the_users_files ctrl_c_leaves_no_guest etc_has_the_packages_configuration \
    a_boot_font_taller_than_the_panel_gives_way_to_one_that_fits \
    settings_are_taken_as_make_install_takes_them \
    it_needs_no_tests_and_prints_only_steps a_wheel_and_a_git_url_install_into_venvs_and_draw
passed=0 failed=0
for check; do
    if $check; then
        echo "ok: $check" && passed=$((passed + 1))
    else
        echo "FAILED: $check" && cat "$work/err" "$work/out" && failed=$((failed + 1))
    fi
done
"$TOP/tests/support/tally.sh" record demo $passed $failed
