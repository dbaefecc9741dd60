# SPDX-License-Identifier: GPL-2.0-only

# Files, waiting and running programs. The host's tests use these too.
add_library(pmoled_process STATIC os.cpp process.cpp)
target_link_libraries(pmoled_process PUBLIC pmoled_common)
if(NOT PMOLED_GUEST)
  return()
endif()

find_package(Threads REQUIRED)
# The guest's processor is emulated, and the simulator has to keep up with the bus.
target_compile_options(pmoled_sim PRIVATE -O2)

# Simulated boards on the virtual bus, for whatever runs in the guest.
add_library(pmoled_vm STATIC board.cpp device_tree.cpp)
target_link_libraries(pmoled_vm PUBLIC pmoled_process pmoled_sim Threads::Threads PRIVATE fdt)

add_executable(pmoled-demo demo.cpp)
target_link_libraries(pmoled-demo PRIVATE pmoled_setup pmoled_vm pmoled_sim_png)
