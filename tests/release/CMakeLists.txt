# SPDX-License-Identifier: GPL-2.0-only
# What the releases promised, for tests/system/release_test.cpp. The header in uapi/ and the two
# lists are b887b30's, and each later release's folder has what it added. Do not change them to make a
# test pass.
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

# A linker reads only the names in a shared library, so empty functions stand in for the release's.
file(STRINGS f3aa21a/symbols.txt functions REGEX ^_Z)
list(TRANSFORM functions REPLACE .+ "void \\0(void) {}\n")
string(JOIN "" functions ${functions})
file(CONFIGURE OUTPUT released.c CONTENT "${functions}")
file(CONFIGURE OUTPUT released.map CONTENT "PMOLED_0.2 { global: *; };")
add_library(released_library SHARED ${CMAKE_CURRENT_BINARY_DIR}/released.c)
set_target_properties(released_library PROPERTIES OUTPUT_NAME pmoled SOVERSION 0)
target_link_options(released_library PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/released.map)
add_executable(program-of-f3aa21a f3aa21a/program.cpp)
target_include_directories(program-of-f3aa21a SYSTEM PRIVATE f3aa21a/include f3aa21a/uapi)
target_link_libraries(program-of-f3aa21a PRIVATE released_library PkgConfig::DRM)
install(TARGETS program-of-f3aa21a DESTINATION ${destination})

install(FILES commands.txt overlay-lines.txt DESTINATION ${destination})
install(DIRECTORY 136a193 f3aa21a DESTINATION ${destination})
install(FILES uapi/pmoled_drm.h DESTINATION ${destination} RENAME release.h)
install(CODE "
  execute_process(COMMAND \"${PROJECT_SOURCE_DIR}/dt-bindings/overlays/build.sh\"
    \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${destination}\" COMMAND_ERROR_IS_FATAL ANY)")

add_library(pmoled_firmware STATIC EXCLUDE_FROM_ALL firmware.cpp)
target_link_libraries(pmoled_firmware PRIVATE fdt)
target_link_libraries(system-tests PRIVATE pmoled_firmware)
