# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_selftest STATIC ${sources})
target_link_libraries(pmoled_selftest PUBLIC pmoled_cli)
target_compile_definitions(pmoled_selftest PRIVATE PMOLED_VERSION="${PROJECT_VERSION}")
