# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(POPT REQUIRED IMPORTED_TARGET popt)

add_library(oledctl_args STATIC command.cpp)
target_link_libraries(oledctl_args PUBLIC pmoled_lib PRIVATE PkgConfig::POPT)

add_executable(oledctl
  main.cpp picture_options.cpp report.cpp
  burn_in.cpp clear.cpp console.cpp contrast.cpp conversion.cpp info.cpp invert.cpp list.cpp
  play.cpp power.cpp probe.cpp refresh.cpp scroll.cpp selftest.cpp show.cpp snapshot.cpp
  stats.cpp testcard.cpp text.cpp)
target_compile_definitions(oledctl PRIVATE PMOLED_VERSION="${PROJECT_VERSION}")
target_link_libraries(oledctl PRIVATE
  oledctl_args pmoled_console pmoled_kms pmoled_probe pmoled_text)

install(TARGETS oledctl)
install(FILES oledctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES oledctl.bash RENAME oledctl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi/pmoled_drm.h TYPE INCLUDE)
