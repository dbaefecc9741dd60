# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)
find_package(PNG REQUIRED)

add_library(pmoled_lib STATIC bitmap.cpp file.cpp panel.cpp screen.cpp)
target_include_directories(pmoled_lib PUBLIC ${PROJECT_SOURCE_DIR}/tools
                                             ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_lib PUBLIC PkgConfig::DRM PRIVATE PNG::PNG)
