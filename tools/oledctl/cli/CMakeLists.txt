# SPDX-License-Identifier: GPL-2.0-only
pkg_check_modules(CLI REQUIRED IMPORTED_TARGET jansson libutf8proc popt)

add_library(pmoled_cli STATIC ask.cpp command.cpp json.cpp man_page.cpp parse.cpp report.cpp)
target_link_libraries(pmoled_cli PUBLIC pmoled_system PRIVATE PkgConfig::CLI)
