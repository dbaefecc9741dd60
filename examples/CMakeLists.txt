# SPDX-License-Identifier: MIT
# Builds the C++ examples against an installed pmoled:
#
#   cmake -S examples -B build/examples && cmake --build build/examples
cmake_minimum_required(VERSION 3.18)
project(examples LANGUAGES CXX)

find_package(pmoled REQUIRED)
add_executable(hello hello.cpp)
target_link_libraries(hello PRIVATE pmoled::pmoled)

find_package(pmoled-draw HINTS ${pmoled_DIR}/../pmoled-draw NO_CMAKE_FIND_ROOT_PATH)
if(pmoled-draw_FOUND)
  add_executable(now_playing now_playing.cpp)
  target_link_libraries(now_playing PRIVATE pmoled::draw)
endif()

# This one needs nothing of pmoled's.
find_package(PkgConfig REQUIRED)
pkg_check_modules(DRM IMPORTED_TARGET libdrm)
if(DRM_FOUND)
  add_executable(kms kms.cpp)
  target_link_libraries(kms PRIVATE PkgConfig::DRM)
endif()
