# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod>=1.6)
find_library(I2C_LIBRARY i2c REQUIRED)
string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})

add_library(pmoled_probe STATIC bus.cpp choice.cpp gpio.cpp interview.cpp search.cpp)
target_compile_definitions(pmoled_probe PRIVATE PMOLED_GPIOD_MAJOR=${gpiod_major})
target_link_libraries(pmoled_probe PUBLIC pmoled_setup
                                   PRIVATE PkgConfig::GPIOD ${I2C_LIBRARY})
