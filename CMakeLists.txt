# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.18)
file(STRINGS VERSION PMOLED_VERSION)
project(pmoled VERSION ${PMOLED_VERSION} LANGUAGES C CXX)

option(PMOLED_OLEDCTL "Build oledctl" ON)
option(PMOLED_HOST_TESTS "Build the tests that need no kernel" OFF)
option(PMOLED_GUEST "Build the programs that run in the test guest" OFF)
option(PMOLED_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(PMOLED_SANITIZE "Build with ASan and UBSan" OFF)
option(PMOLED_WERROR "Treat warnings as errors" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# Quick to compile, and fast enough: the tools mostly wait for the bus.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra $<$<BOOL:${PMOLED_WERROR}>:-Werror>)
# GCC 12 sees overlapping copies in correct uses of std::string (its bug 105329).
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
endif()
# Or large files and large disks give EOVERFLOW.
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  add_compile_definitions(_FILE_OFFSET_BITS=64)
endif()
if(PMOLED_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(PMOLED_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
enable_testing()

add_subdirectory(drivers/pmoled/core)
# Most of a compiler's time goes on the standard library, again for each file. So each target's
# files are compiled together, in batches that fit a Pi Zero's memory. clang-tidy reads each file
# alone, which shows a missing #include.
option(CMAKE_UNITY_BUILD "Compile each target's files together" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 20)
# The first two are false alarms in a batch; the last is about compilers older than GCC 7.
add_compile_options(
  "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage;-Wno-maybe-uninitialized;-Wno-psabi>")
add_subdirectory(tools)
# The product and the demo build without the tests.
if(EXISTS ${PROJECT_SOURCE_DIR}/tests/CMakeLists.txt)
  add_subdirectory(tests)
endif()
