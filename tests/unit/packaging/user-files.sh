#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# user-files.sh DIRECTORY OLEDCTL: an install keeps what the user has made of its files in /etc, and
# loses nothing to another install that runs at the same time.
set -euo pipefail
# shellcheck source=tests/unit/packaging/checkout.sh
. "$(dirname "$0")/checkout.sh"

rule=etc/udev/rules.d/72-pmoled.rules hook=etc/kernel/postinst.d/zzz-pmoled
unit=etc/systemd/system/pmoled-status.service apt=etc/apt/apt.conf.d/90pmoled

# released RELEASE PREFIX: the rule and the record, as that release's install left them.
released() {
    local substitute=
    [ "$1" != f3aa21a ] || substitute="s,=/usr/local/bin:,=$2/bin:,"
    mkdir -p "$root"/{"${rule%/*}",var/lib}
    sed "$substitute" "tests/release/$1/72-pmoled.rules" >"$root/$rule"
    printf '%s\n' 'directory /etc' "file $2/bin/oledctl" "file /$rule" >"$root/var/lib/pmoled.installed"
}

for release in b887b30 136a193 f3aa21a; do
    for prefix in /usr/local '/opt/two words'; do
        released $release "$prefix"
        run install
        [ ! -e "$root/$rule" ] || fail "the rule of $release under $prefix hides the new one"
        ls "$root/usr/local/lib/udev/rules.d/72-pmoled.rules"
    done
    released $release /usr/local
    sed -i '/TAG-=/d; /ID_SEAT/d' "$root/$rule"
    cp "$root/$rule" ../edited
    run install | grep 'udev reads your'
    cmp ../edited "$root/$rule"
done
run install
run uninstall
cmp ../edited "$root/$rule"

# Files that are as an earlier install wrote them are replaced. Edited ones, and a masked unit, stay.
rm -rf "${root:?}"/*
run install PREFIX=/opt/first
echo '// A later version.' >>packaging/overlays-hook.apt
run install PREFIX=/opt/second
grep -F /opt/second "$root/$hook"
grep -F /opt/second "$root/$unit"
grep 'later version' "$root/$apt"
grep -F =/opt/second/bin: "$root/usr/local/lib/udev/rules.d/72-pmoled.rules"
echo '# mine' | tee -a "$root/$hook" >"$root/$apt"
ln -sf /dev/null "$root/$unit"
for step in 'install PREFIX=/opt/first' install uninstall; do
    # shellcheck disable=SC2086
    run $step | grep "Keeping .*$hook"
    [[ $(tail -qn 1 "$root/$hook" "$root/$apt") == $'# mine\n# mine' && -L $root/$unit ]] ||
        fail "make $step took the user's files"
done
[ "$(find "$root" ! -type d | wc -l)" = 3 ] || fail "left behind: $(names)"

# Two at once from one checkout, and then from two: whichever comes second replaces the first.
cp -r . ../other
rm -r ../other/build
for other in . ../other; do
    rm -rf "${root:?}"/*
    make -C $other install DESTDIR="$root" PREFIX=/opt/first &
    run install PREFIX=/opt/second
    wait $!
    prefix=/opt/$(ls "$root/opt")
    grep -xF "prefix='$prefix'" "$root/$hook" || fail "the two installs are mixed"
    run uninstall
    [ -z "$(names)" ] || fail "left behind: $(names)"
done
