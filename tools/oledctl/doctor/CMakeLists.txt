# SPDX-License-Identifier: GPL-2.0-only
find_library(I2C_LIBRARY i2c REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_doctor STATIC ${sources})
target_link_libraries(pmoled_doctor PUBLIC pmoled_lend pmoled_setup PRIVATE ${I2C_LIBRARY})

# Doctor must see a kernel's flavour as DKMS does, so it takes the installer's pattern.
set(flavours ${PROJECT_SOURCE_DIR}/packaging/flavours.sh)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${flavours})
file(STRINGS ${flavours} assignment REGEX "^BEFORE_FLAVOUR=")
string(REGEX REPLACE ".*'(.*)'" "\\1" BEFORE_FLAVOUR "${assignment}")
configure_file(flavour_pattern.hpp.in flavour_pattern.hpp @ONLY)
target_include_directories(pmoled_doctor PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
