# SPDX-License-Identifier: GPL-2.0-only
find_package(Threads REQUIRED)

# Simulated boards on the virtual bus, for whatever runs in the guest.
add_library(pmoled_vm STATIC board.cpp device_tree.cpp os.cpp process.cpp)
target_include_directories(pmoled_vm PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(pmoled_vm PUBLIC pmoled_sim Threads::Threads PRIVATE fdt)

add_executable(pmoled-demo demo.cpp)
target_link_libraries(pmoled-demo PRIVATE pmoled_vm pmoled_sim_png)
