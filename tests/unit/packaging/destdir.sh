#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# destdir.sh DIRECTORY OLEDCTL: `make install` and `make uninstall` with DESTDIR and PREFIX.
set -euo pipefail
# shellcheck source=tests/unit/packaging/checkout.sh
. "$(dirname "$0")/checkout.sh"

refused 'no config.txt' PANEL=oel9m0083
run install
ls "$root"/usr/{local/bin/oledctl,local/lib/udev/rules.d/72-pmoled.rules,src/pmoled-*/dkms.conf}
diff -r -x CMakeLists.txt drivers "$root"/usr/src/pmoled-*/drivers || fail "DKMS lacks those files"
run uninstall
[ -z "$(names)" ] || fail "left behind: $(names)"

for boot in boot boot/firmware; do
    mkdir -p "$root/$boot"
    echo a=1 >"$root/$boot/config.txt"
    before=$(names)
    refused ssd1306-128x64 PANEL=ssd1306
    # shellcheck disable=SC2016
    refused '$(id)' PANEL=oel9m0083 'PARAMS=label=$(id)'
    refused col_offset PANEL=ssd1306-128x64 PARAMS=col_offset=2
    refused 'need PANEL' BUS=spi
    refused 'need PANEL' ROTATE=180
    refused absolute PREFIX=relative
    refused /boot PREFIX=/boot/firmware/pmoled

    run install PREFIX='/opt/two words' PANEL=oel9m0083 BUS=spi PARAMS=cs=1,rotate=180
    grep -x dtoverlay=pmoled-spi,panel=oel9m0083,cs=1,rotate=180 "$root/$boot/config.txt"
    ls "$root/$boot"/overlays/pmoled-{i2c,spi}.dtbo "$root/opt/two words/bin/oledctl"
    once=$(state)
    run install PREFIX='/opt/two words' PANEL=oel9m0083 BUS=spi PARAMS=cs=1,rotate=180
    [ "$(state)" = "$once" ] || fail "a second run changed something"

    # An upgrade, with no PANEL, keeps the panel and drops what the last install put elsewhere.
    run install PREFIX=/usr
    grep -q oel9m0083 "$root/$boot/config.txt"
    ls "$root/usr/lib/udev/rules.d/72-pmoled.rules"
    [[ ! -e $root/opt && ! -e $root/usr/local && ! -e $root/etc/systemd ]] || fail "the earlier install is still there"
    [ $boot = boot ] || [ "$(cat "$root/boot/config.txt")" = a=1 ] || fail "the stub was edited"

    run uninstall
    [ "$(names)" = "$before" ] || fail "left behind: $(names)"
    [ "$(cat "$root/$boot/config.txt")" = a=1 ] || fail "config.txt was not restored"
done

# Settings as variables of their own, and a second PANEL in place of the first.
run install PANEL=oel9m0083 BUS=SPI
run install panel=SSD1306-128X64 ADDRESS=0x7A ROTATE=180 ROTAT=90 1X=2 2>../error
grep 'ROTAT is no setting' ../error
grep '1X is no setting' ../error
[ "$(grep ^dtoverlay "$root/$boot/config.txt")" = \
    dtoverlay=pmoled-i2c,panel=ssd1306-128x64,address=0x3d,rotate=180 ] || fail "wrong lines"

# The shell cannot have variables with these names.
run install PANEL=oel9m0083 BUS=spi 3WIRE=1 EXT-VCC=1
grep '^dtoverlay=pmoled-spi,.*3wire' "$root/$boot/config.txt" | grep ext_vcc
run uninstall

# Ubuntu: a file for the user's lines, and a directory of overlays for each kernel.
printf '%s\n' os_prefix=current/ '[tryboot]' os_prefix=new/ '[all]' 'include mine.txt' >"$root/$boot/config.txt"
mkdir -p "$root/$boot"/{current,new}/overlays
touch "$root/$boot"/{mine.txt,{current,new}/overlays/README}
before=$(names)
run install PANEL=waveshare-1.3-hat config=mine.txt PREFIX='/opt/two words'
grep rotate=180 "$root/$boot/mine.txt"
ls "$root/$boot"/{current,new}/overlays/pmoled-spi.dtbo
grep -x "prefix='/opt/two words'" "$root"/etc/{kernel/postinst,initramfs/post-update}.d/zzz-pmoled
run uninstall
[ "$(names)" = "$before" ] || fail "left behind: $(names)"

# In a terminal, installing again keeps earlier parameters and asks nothing else. A script drops them.
run install PANEL=ssd1306-128x64 CONFIG=mine.txt ROTATE=180
# shellcheck disable=SC2016
echo | ROOT=$root script -qec 'make install PANEL=ssd1306-128x64 DESTDIR="$ROOT"' /dev/null >../said
[ "$(grep -c 'quit]?' ../said)" = 1 ] || fail "not one question: $(cat ../said)"
grep rotate=180 "$root/$boot/mine.txt"
run install PANEL=ssd1306-128x64 </dev/null
! grep rotate=180 "$root/$boot/mine.txt" || fail "a script's install kept a parameter"

# An installed oledctl of another version does the job, so nothing is built.
cp VERSION VERSION.good
echo 99.0.0 >VERSION
run uninstall >../said
! grep "this checkout's" ../said || fail "the installed oledctl was not used"
[ "$(names)" = "$before" ] || fail "left behind: $(names)"
mv VERSION.good VERSION

# An installed oledctl that cannot start, or is empty after a power cut: the checkout's undoes all.
printf '%s\n' dtoverlay=ssd1306 >"$root/$boot/mine.txt"
for broken in '#!/absent' ''; do
    run install PANEL=ssd1306-128x64 CONFIG=mine.txt
    printf %s "$broken" >"$root/usr/local/bin/oledctl"
    run uninstall
    [ "$(names)" = "$before" ] || fail "left behind: $(names)"
    [ "$(cat "$root/$boot/mine.txt")" = dtoverlay=ssd1306 ] || fail "mine.txt was not restored"
done

# If the checkout's cannot be built either, nothing is removed.
run install PANEL=ssd1306-128x64
: >"$root/usr/local/bin/oledctl"
once=$(state)
cp CMakeLists.txt CMakeLists.good
echo 'message(FATAL_ERROR "broken on purpose")' >>CMakeLists.txt
! run uninstall 2>../error || fail "an uninstall that did nothing succeeded"
grep 'not all is removed' ../error
[ "$(state)" = "$once" ] || fail "a failed uninstall changed something"
cp CMakeLists.good CMakeLists.txt

# The record and the block of release b887b30, whose oledctl has no setup command.
ln -sf /bin/false "$root/usr/local/bin/oledctl"
echo "file /$boot/overlays/pmoled-i2c.dtbo" >>"$root/var/lib/pmoled.installed"
printf '%s\r\n' a=1 '# BEGIN pmoled: make install rewrites these lines (and added the newline before them)' \
    '[all]' dtoverlay=pmoled-i2c '# END pmoled' >"$root/$boot/config.txt"
run uninstall
printf a=1 | cmp - "$root/$boot/config.txt"
