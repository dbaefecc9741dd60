# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_drive STATIC drive.cpp frame_rate.cpp)
target_link_libraries(pmoled_drive PUBLIC pmoled_cli pmoled_core)
