# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(CLI REQUIRED IMPORTED_TARGET jansson libutf8proc popt)

add_library(pmoled_cli STATIC ask.cpp command.cpp driver_panel.cpp json.cpp launch.cpp
  line_file.cpp man_page.cpp parse.cpp replace_file.cpp report.cpp running_process.cpp)
target_include_directories(pmoled_cli PUBLIC ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi)
target_link_libraries(pmoled_cli PUBLIC libpmoled pmoled_common PkgConfig::DRM PRIVATE PkgConfig::CLI)
