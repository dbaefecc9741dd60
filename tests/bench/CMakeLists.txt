# SPDX-License-Identifier: GPL-2.0-only
add_library(pmoled_films STATIC EXCLUDE_FROM_ALL film.cpp made_films.cpp samples.cpp)
target_include_directories(pmoled_films INTERFACE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(pmoled_films PUBLIC pmoled_test_support PRIVATE pmoled_console)
file(GLOB films films/*.pbm)
set_source_files_properties(samples.cpp PROPERTIES OBJECT_DEPENDS "${films}"
  COMPILE_DEFINITIONS FILM_DIRECTORY="${CMAKE_CURRENT_SOURCE_DIR}/films")

file(GLOB sources CONFIGURE_DEPENDS *.cpp jobs/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(film|made_films|samples|client)\\.cpp$")
add_executable(pmoled-bench EXCLUDE_FROM_ALL ${sources})
target_link_libraries(pmoled-bench PRIVATE
  pmoled_films pmoled_status pmoled_core pmoled_sim_png libpmoled_draw)

add_executable(pmoled-job EXCLUDE_FROM_ALL jobs/client.cpp)
target_link_libraries(pmoled-job PRIVATE pmoled_test_support libpmoled_draw)
