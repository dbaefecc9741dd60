# SPDX-License-Identifier: GPL-2.0-only
add_executable(pmoled-generate EXCLUDE_FROM_ALL generate.cpp)
target_include_directories(pmoled-generate PRIVATE ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(pmoled-generate PRIVATE pmoled_core)
