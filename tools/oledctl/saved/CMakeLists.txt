# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_saved STATIC ${sources})
target_link_libraries(pmoled_saved PUBLIC pmoled_cli pmoled_core)
install_units()
