# SPDX-License-Identifier: GPL-2.0-only
find_library(I2C_LIBRARY i2c REQUIRED)

add_library(pmoled_doctor STATIC devices.cpp diagnosis.cpp kernel.cpp overlay.cpp panel_state.cpp)
target_link_libraries(pmoled_doctor PUBLIC pmoled_lend pmoled_setup PRIVATE ${I2C_LIBRARY})
