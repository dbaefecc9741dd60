# SPDX-License-Identifier: GPL-2.0-only
# What the releases promised, for tests/system/release_test.cpp. The header in uapi/ and the two
# lists are b887b30's, and 136a193/ has what that release added. Do not change them to make a test pass.
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)
set(destination libexec/pmoled-release)

add_executable(client-of-release client.cpp)
target_include_directories(client-of-release PRIVATE uapi)
add_executable(client-of-today client.cpp)
target_include_directories(client-of-today PRIVATE ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
foreach(client client-of-release client-of-today)
  target_link_libraries(${client} PRIVATE PkgConfig::DRM)
  install(TARGETS ${client} DESTINATION ${destination})
endforeach()

install(FILES commands.txt overlay-lines.txt DESTINATION ${destination})
install(DIRECTORY 136a193 DESTINATION ${destination})
install(FILES uapi/pmoled_drm.h DESTINATION ${destination} RENAME release.h)
install(CODE "
  execute_process(COMMAND \"${PROJECT_SOURCE_DIR}/dt-bindings/overlays/build.sh\"
    \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${destination}\" COMMAND_ERROR_IS_FATAL ANY)")

add_library(pmoled_firmware STATIC EXCLUDE_FROM_ALL firmware.cpp)
target_link_libraries(pmoled_firmware PRIVATE fdt)
target_link_libraries(system-tests PRIVATE pmoled_firmware)
