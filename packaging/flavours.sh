# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Which kernels get the modules. A Raspberry Pi has a flavour of kernel for each family of boards,
# and boots only one of them. The installer and dkms.conf both source this.

# The flavours to build for, or "all". Without the file, all are built.
FLAVOURS_FILE=/etc/dkms/pmoled.flavours

# flavour_of KERNEL: "rpi-v8" for 6.12.47+rpt-rpi-v8 or 6.1.0-rpi7-rpi-v8; nothing for 6.12.47.
flavour_of() { sed -E 's/^((rpi|rc)?[0-9][^-]*(-|$))+//' <<<"$1"; }

# has_flavour KERNEL FLAVOURS: whether it is of one of them. A kernel with no flavour always is.
has_flavour() {
    local flavour
    flavour=$(flavour_of "$1")
    [[ -z $flavour || " $2 " == *" all "* || " $2 " == *" $flavour "* ]]
}

# Prints nothing in an image that is being built, where the running kernel is another machine's.
running_kernel() {
    ischroot 2>/dev/null || [ ! -d "/lib/modules/$(uname -r)" ] || uname -r
}

# Prints the value of AUTOINSTALL for the kernel that DKMS is working on. BUILD_EXCLUSIVE_KERNEL
# will not do: DKMS 3.0 takes an excluded kernel for a failure, which would stop apt's upgrade.
autoinstall_value() (
    kernel=${kernelver:-}
    # DKMS 3.0 hides the kernel that it was given behind a local variable, which names another.
    unset kernelver
    kernel=${kernelver:-$kernel}
    if [ ! -s $FLAVOURS_FILE ] ||
        has_flavour "$kernel" "$(xargs <$FLAVOURS_FILE) $(flavour_of "$(uname -r)")"; then
        echo yes
    elif [[ ${action:-} =~ ^(autoinstall|kernel_postinst)$ ]]; then
        echo "pmoled is not built for Linux $kernel, whose flavour is not in $FLAVOURS_FILE." >&2
    fi
)
