# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_listing STATIC ${sources})
target_link_libraries(pmoled_listing PUBLIC pmoled_setup PRIVATE pmoled_drawing)
