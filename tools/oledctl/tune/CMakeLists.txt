# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_tune STATIC ${sources})
target_link_libraries(pmoled_tune PUBLIC pmoled_drawing pmoled_drive pmoled_probe pmoled_setup)
