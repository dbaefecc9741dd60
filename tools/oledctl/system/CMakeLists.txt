# SPDX-License-Identifier: GPL-2.0-only
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pmoled_system STATIC ${sources})
target_include_directories(pmoled_system PUBLIC ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_system PUBLIC libpmoled pmoled_common PkgConfig::DRM)
