# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Which of apt's packages have a kernel's headers. It needs lib.sh and flavours.sh.

has_headers() { [ -e "/lib/modules/$1/build/Makefile" ]; }

no_headers() {
    die "$1, without which the driver cannot be compiled." \
        "See \"Missing headers\" in Documentation/kernels.md."
}

# choose_headers KERNEL: sets the array `headers` to the package for that kernel, if it lacks them,
# and the one that brings those of its successors.
# shellcheck disable=SC2034  # for the script that sources this
choose_headers() {
    local flavour shared
    flavour=$(flavour_of "$1")
    headers=()
    [ -z "$flavour" ] || ! installed "linux-image-$flavour" || headers=("linux-headers-$flavour")
    if [ -z "$1" ] || has_headers "$1" || ! command -v apt-get >/dev/null; then return; fi
    apt_update
    if available "linux-headers-$1"; then
        headers+=("linux-headers-$1")
        return
    fi
    # Armbian has one package for all of a flavour's kernels, and its version chooses among them.
    # Elsewhere that name is a metapackage's, which would bring another kernel.
    shared=linux-headers-$flavour
    if [[ -z $flavour || $(apt-cache depends "$shared" 2>&1) == *'Depends: linux-'* ]]; then
        no_headers "apt has no linux-headers-$1"
    fi
    [ ${#headers[@]} = 0 ] || shared+=$(dpkg-query -W -f '=${Version}' "linux-image-$flavour")
    available "$shared" || no_headers "apt has no linux-headers-$1 and no $shared"
    headers=("$shared")
}
