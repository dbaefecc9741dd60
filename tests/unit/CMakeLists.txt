# SPDX-License-Identifier: GPL-2.0-only
# The tests that need no kernel. The folders are those of tools/, with the driver's core and packaging.
find_package(GTest REQUIRED)
include(GoogleTest)

# add_unit_test(NAME LIBRARY...): a test program made of this folder's *_test.cpp.
function(add_unit_test name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock_main)
  target_compile_definitions(${name} PRIVATE
    TOP="${PROJECT_SOURCE_DIR}" OLEDCTL="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/oledctl")
  # Optimising GoogleTest's macros takes far longer than running them.
  target_compile_options(${name} PRIVATE -O0)
  # The tests are listed by ctest, as a cross-build cannot run their program.
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

include_directories(${PROJECT_SOURCE_DIR}/tests)
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt oledctl/*/CMakeLists.txt)
# Most tests run the whole of oledctl, or read what several of its parts make.
foreach(part OLEDCTL DOCTOR DRAW LEND PROBE RUN SETUP SIMULATOR STATUS TUNE)
  if(NOT PMOLED_${part})
    message(STATUS "Without PMOLED_${part}, only libpmoled and the driver's core are tested")
    list(FILTER lists INCLUDE REGEX "/(common|core|libpmoled)/CMakeLists.txt$")
    break()
  endif()
endforeach()
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
