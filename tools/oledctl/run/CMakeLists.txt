# SPDX-License-Identifier: GPL-2.0-only
# "oledctl setup" takes its advice from this file, even where "oledctl run" is left out.
add_library(pmoled_run STATIC obstacles.cpp)
target_link_libraries(pmoled_run PUBLIC pmoled_cli)
if(NOT PMOLED_RUN)
  return()
endif()

target_sources(pmoled_run PRIVATE
  emulated_panel.cpp emulation.cpp frame_detector.cpp i2c_file.cpp real_panel.cpp server.cpp)
target_link_libraries(pmoled_run PUBLIC pmoled_drive pmoled_sim)

# Loaded into other people's programs, so it brings no sanitizer and no C++ library with it.
add_library(pmoled-run MODULE preload/client.cpp preload/libc.cpp)
target_include_directories(pmoled-run PRIVATE ${PROJECT_SOURCE_DIR}/tools)
target_compile_options(pmoled-run PRIVATE -fno-sanitize=all -fvisibility=hidden)
target_link_options(pmoled-run PRIVATE -fno-sanitize=all LINKER:--as-needed)
# oledctl finds it at ../lib/pmoled from its own folder, installed or not.
set_target_properties(pmoled-run PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/pmoled UNITY_BUILD OFF)
add_dependencies(pmoled_run pmoled-run)
install(TARGETS pmoled-run LIBRARY DESTINATION ${PMOLED_PRIVATE_DIR})
