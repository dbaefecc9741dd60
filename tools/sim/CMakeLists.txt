# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_sim STATIC EXCLUDE_FROM_ALL
  src/commands.cpp
  src/datasheet.cpp
  src/faults.cpp
  src/files.cpp
  src/glass.cpp
  src/kernel_log.cpp
  src/modules.cpp
  src/picture.cpp
  src/power.cpp
  src/ram.cpp
  src/report.cpp
  src/scroll.cpp
  src/simulator.cpp)
target_include_directories(pmoled_sim PUBLIC include)
if(NOT PMOLED_SIMULATOR)
  return()
endif()

find_package(PNG REQUIRED)
add_library(pmoled_sim_png STATIC src/png.cpp)
target_link_libraries(pmoled_sim_png PUBLIC pmoled_sim PRIVATE pmoled_replace_file PNG::PNG)

add_executable(oledsim oledsim.cpp)
target_link_libraries(oledsim PRIVATE pmoled_replace_file pmoled_sim_png)
install(TARGETS oledsim)
install(FILES oledsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
