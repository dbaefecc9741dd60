# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(gpio|replace_file)[.]cpp$")
add_library(pmoled_system STATIC ${sources})
target_include_directories(pmoled_system PUBLIC ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_system PUBLIC libpmoled pmoled_replace_file PkgConfig::DRM)

# This is apart, so that an oledctl without these two commands needs no libgpiod.
if(PMOLED_PROBE OR PMOLED_STATUS)
  pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod>=1.6)
  string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})
  add_library(pmoled_gpio STATIC gpio.cpp)
  target_link_libraries(pmoled_gpio PUBLIC pmoled_system PRIVATE PkgConfig::GPIOD)
  target_compile_definitions(pmoled_gpio PRIVATE PMOLED_GPIOD_MAJOR=${gpiod_major})
endif()
