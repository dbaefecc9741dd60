# SPDX-License-Identifier: GPL-2.0-only
find_package(GTest REQUIRED)
find_package(PNG REQUIRED)
include(GoogleTest)

add_executable(packaging_test config_test.cpp symptoms_test.cpp tables_test.cpp wiring_test.cpp)
target_link_libraries(packaging_test PRIVATE
  pmoled_setup pmoled_process pmoled_sim_png PNG::PNG fdt GTest::gmock_main)
target_compile_definitions(packaging_test PRIVATE
  TOP="${PROJECT_SOURCE_DIR}" OLEDCTL="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/oledctl")
# Optimising GoogleTest's macros takes far longer than running them.
target_compile_options(packaging_test PRIVATE -O0)
gtest_discover_tests(packaging_test DISCOVERY_TIMEOUT 60)

add_test(NAME Install.IntoDestdir
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/destdir.sh ${CMAKE_CURRENT_BINARY_DIR}/destdir
                 $<TARGET_FILE:oledctl>)

add_dependencies(packaging_test oledctl pmoled-generate)
add_test(NAME Tables.GeneratedFilesAreFresh COMMAND pmoled-generate check ${PROJECT_SOURCE_DIR})
