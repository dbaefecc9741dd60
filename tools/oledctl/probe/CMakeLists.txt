# SPDX-License-Identifier: GPL-2.0-only
find_library(I2C_LIBRARY i2c REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_probe STATIC ${sources})
target_link_libraries(pmoled_probe PUBLIC pmoled_setup PRIVATE pmoled_gpio ${I2C_LIBRARY})
