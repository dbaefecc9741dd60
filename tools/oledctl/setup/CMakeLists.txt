# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_setup STATIC ${sources})
target_link_libraries(pmoled_setup PUBLIC pmoled_cli pmoled_core pmoled_drive pmoled_lend pmoled_saved)
