# SPDX-License-Identifier: GPL-2.0-only
find_program(DTC dtc REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.dts *.dtsi)
set(overlays ${CMAKE_CURRENT_BINARY_DIR}/pmoled-i2c.dtbo ${CMAKE_CURRENT_BINARY_DIR}/pmoled-spi.dtbo)
add_custom_command(OUTPUT ${overlays} DEPENDS build.sh ${sources} VERBATIM
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build.sh ${CMAKE_CURRENT_BINARY_DIR} ${DTC} ${CMAKE_C_COMPILER})
add_custom_target(overlays ALL DEPENDS ${overlays})
install(FILES ${overlays} DESTINATION ${PMOLED_PRIVATE_DIR}/overlays)
