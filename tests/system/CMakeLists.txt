# SPDX-License-Identifier: GPL-2.0-only
set(PMOLED_SYSTEM_TESTS "*" CACHE STRING "Patterns for the NAME of each NAME_test.cpp to build")
string(REPLACE " " ";" patterns "${PMOLED_SYSTEM_TESTS}")
list(TRANSFORM patterns APPEND _test.cpp)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})

add_guest_test(system-tests ${sources})
target_link_libraries(system-tests PRIVATE pmoled_films pmoled_lettering pmoled_watch libpmoled)

# show_test.cpp writes its own images.
find_package(GIF REQUIRED)
pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET libpng libjpeg libwebp zlib)
target_sources(system-tests PRIVATE ../support/image_files.cpp)
target_link_libraries(system-tests PRIVATE GIF::GIF PkgConfig::CODECS)

# For the tests of old programs, and the benchmark. Installing them puts them in the guest.
add_executable(i2c-client ../support/i2c_client.c)
add_executable(i2c-client-static ../support/i2c_client.c)
target_link_options(i2c-client-static PRIVATE -static)
install(TARGETS i2c-client i2c-client-static)
