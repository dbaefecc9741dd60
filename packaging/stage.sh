#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# stage.sh DIRECTORY [CMAKE-OPTION...]: builds all that is installed and lays it out there, under
# PREFIX. Both `make install` and the Debian packages start from this tree.
set -euo pipefail
# shellcheck source=packaging/lib.sh
. "$(dirname "$0")/lib.sh"

stage=$(realpath -m "$1")
rm -rf "$stage"

# udev and systemd look under two prefixes only. For Debian's Python there is only one folder that
# outlives an upgrade of it.
rules=lib/udev/rules.d units=lib/systemd/system
[[ $PREFIX =~ ^/usr(/local)?$ ]] || rules=/usr/local/$rules units=/etc/systemd/system
cmake --preset native --no-warn-unused-cli -DCMAKE_INSTALL_PREFIX="$PREFIX" -DPMOLED_UDEV_DIR=$rules \
    -DPMOLED_SYSTEMD_DIR=$units -DPMOLED_PYTHON_DIR=/usr/lib/python3/dist-packages "${@:2}" >/dev/null
cmake --build build/native -j "${JOBS:-1}"
DESTDIR=$stage cmake --install build/native >/dev/null

install -t "$stage$PREFIX/lib/pmoled" packaging/{dkms-modules,refresh-initramfs}
install -t "$stage$PREFIX/lib/pmoled" -m 644 packaging/flavours.sh

# DKMS looks only in a place of its own, whatever the prefix.
mkdir -p "$stage/usr/src/pmoled-$VERSION"
{
    printf '%s\n' Kbuild VERSION dkms.conf packaging/flavours.sh
    # A build in the source tree leaves these.
    find drivers -type f ! -name '.*' ! -name '*.o' ! -name '*.ko' ! -name '*.mod' ! -name '*.mod.c' \
        ! -name Module.symvers ! -name modules.order ! -name CMakeLists.txt
} | xargs -d '\n' cp --parents -t "$stage/usr/src/pmoled-$VERSION"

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
