# SPDX-License-Identifier: GPL-2.0-only
# The rule runs oledctl, and as it is written looks for it under the default prefix.
set_property(DIRECTORY PROPERTY CMAKE_CONFIGURE_DEPENDS 72-pmoled.rules)
file(READ 72-pmoled.rules rule)
string(REPLACE =/usr/local/bin: =@CMAKE_INSTALL_FULL_BINDIR@: rule "${rule}")
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/72-pmoled.rules.in "${rule}")
install_template(${CMAKE_CURRENT_BINARY_DIR}/72-pmoled.rules.in ${PMOLED_UDEV_DIR})
