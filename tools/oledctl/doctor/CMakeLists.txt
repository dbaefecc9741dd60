# SPDX-License-Identifier: GPL-2.0-only
find_library(I2C_LIBRARY i2c REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_doctor STATIC ${sources})
target_link_libraries(pmoled_doctor PUBLIC pmoled_lend pmoled_setup PRIVATE ${I2C_LIBRARY})
