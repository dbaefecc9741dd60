# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod>=1.6)
string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})
find_library(I2C_LIBRARY i2c REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_probe STATIC ${sources})
target_link_libraries(pmoled_probe PUBLIC pmoled_cli pmoled_core PRIVATE PkgConfig::GPIOD ${I2C_LIBRARY})
target_compile_definitions(pmoled_probe PRIVATE PMOLED_GPIOD_MAJOR=${gpiod_major})
