#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# stage.sh DIRECTORY [CMAKE-OPTION...]: builds all that is installed and lays it out there, under
# PREFIX. Both `make install` and the Debian packages start from this tree.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

stage=$(realpath -m "$1")
rm -rf "$stage"

cmake -S . -B build/native --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_INSTALL_PREFIX="$PREFIX" "${@:2}"
cmake --build build/native -j "${JOBS:-1}"
DESTDIR=$stage cmake --install build/native >/dev/null

dt-bindings/overlays/build.sh "$stage$PREFIX/lib/pmoled/overlays"
install -t "$stage$PREFIX/lib/pmoled" packaging/{dkms-modules,refresh-initramfs}
install -t "$stage$PREFIX/lib/pmoled" -m 644 packaging/flavours.sh

# DKMS and udev look only in places of their own, whatever the prefix.
mkdir -p "$stage/usr/src/pmoled-$VERSION"
{
    printf '%s\n' Kbuild VERSION dkms.conf packaging/flavours.sh
    find drivers -type f \( -name '*.[ch]' -o -name Kbuild -o -name Kconfig \) ! -name '*.mod.c'
} | xargs -d '\n' cp --parents -t "$stage/usr/src/pmoled-$VERSION"
[ "$PREFIX" = /usr ] && rules=/usr/lib/udev/rules.d || rules=/etc/udev/rules.d
rule=$(<packaging/72-pmoled.rules)
install -D -m 644 /dev/stdin "$stage$rules/72-pmoled.rules" <<<"${rule//=\/usr\/local\/bin:/"=$PREFIX/bin:"}"

hook=$(<packaging/overlays-hook)
for directory in kernel/postinst.d initramfs/post-update.d; do
    install -D /dev/stdin "$stage/etc/$directory/zzz-pmoled" <<<"${hook/=PREFIX/"=${PREFIX@Q}"}"
done
install -D -m 644 packaging/overlays-hook.apt "$stage/etc/apt/apt.conf.d/90pmoled"

manual=$stage$PREFIX/share/doc/pmoled
mkdir -p "$manual/dt-bindings"
cp -r ./*.md Documentation examples "$manual"
cp dt-bindings/pmoled.yaml "$manual/dt-bindings"
chmod -R u+rwX,go=rX "$stage"
