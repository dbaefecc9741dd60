# SPDX-License-Identifier: GPL-2.0-only
# For the guest of `make demo` and the tests. Users get the sources, with the manual.
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)

add_executable(kms kms.cpp)
target_link_libraries(kms PRIVATE PkgConfig::DRM)
install(TARGETS kms DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
install(PROGRAMS fbdev.py hello.py luma_clock.py DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
