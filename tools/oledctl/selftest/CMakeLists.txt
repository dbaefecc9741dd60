# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_selftest STATIC checks.cpp)
target_link_libraries(pmoled_selftest PUBLIC pmoled_cli)
