# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Which kernels get the modules. A Raspberry Pi has a flavour of kernel for each family of boards,
# and boots only one of them. The installer and dkms.conf both source this.

# The flavours to build for, or "all". Without the file, all are built.
FLAVOURS_FILE=/etc/dkms/pmoled.flavours

OLDEST_KERNEL=6.1
NEEDED_CONFIG=(CONFIG_{DRM,DRM_KMS_HELPER,DRM_GEM_SHMEM_HELPER,BACKLIGHT_CLASS_DEVICE,I2C,REGMAP_I2C,SPI_MASTER})

# obstacle_in_kernel KERNEL: prints why the driver cannot be built for it, or fails if it can.
obstacle_in_kernel() {
    local option config=/lib/modules/$1/build/.config
    printf '%s\n' $OLDEST_KERNEL "$1" | sort -CV || { echo "it is older than $OLDEST_KERNEL" && return; }
    [ -e "$config" ] || return 1
    for option in "${NEEDED_CONFIG[@]}"; do
        grep -q "^$option=[ym]" "$config" || { echo "it lacks $option" && return; }
    done
    return 1
}

# Prints the flavours in FLAVOURS_FILE, on one line.
stored_flavours() { [ ! -e $FLAVOURS_FILE ] || sed 's/#.*//' $FLAVOURS_FILE | xargs -r; }

# The start of a kernel's name, up to its flavour. The build gives this line to `oledctl doctor` too.
BEFORE_FLAVOUR='^((rpi|rc)?[0-9][^-]*(-|$))+'

# flavour_of KERNEL: "rpi-v8" for 6.12.47+rpt-rpi-v8 or 6.1.0-rpi7-rpi-v8; nothing for 6.12.47.
flavour_of() { sed -E "s/$BEFORE_FLAVOUR//" <<<"$1"; }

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

# Prints the value of AUTOINSTALL for the kernel that DKMS is working on. The BUILD_EXCLUSIVE
# settings will not do: DKMS 3.0 takes an excluded kernel for a failure, which would stop apt's upgrade.
autoinstall_value() (
    kernel=${kernelver:-}
    # DKMS 3.0 hides the kernel that it was given behind a local variable, which names another.
    unset kernelver
    kernel=${kernelver:-$kernel}
    stored=$(stored_flavours)
    if [ -n "$kernel" ] && reason=$(obstacle_in_kernel "$kernel"); then
        reason="as $reason"
    elif [ -n "$stored" ] && ! has_flavour "$kernel" "$stored $(flavour_of "$(uname -r)")"; then
        reason="whose flavour is not in $FLAVOURS_FILE"
    else
        echo yes
        exit
    fi
    [[ ! ${action:-} =~ ^(autoinstall|kernel_postinst)$ ]] ||
        echo "pmoled is not built for Linux $kernel, $reason." >&2
)
