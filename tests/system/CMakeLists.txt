# SPDX-License-Identifier: GPL-2.0-only
set(PMOLED_SYSTEM_TESTS "*" CACHE STRING "Patterns for the NAME of each NAME_test.cpp to build")
string(REPLACE " " ";" patterns "${PMOLED_SYSTEM_TESTS}")
list(TRANSFORM patterns APPEND _test.cpp)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})

add_executable(system-tests EXCLUDE_FROM_ALL ${sources})
target_link_libraries(system-tests PRIVATE pmoled_rig_test pmoled_films pmoled_watch)
target_precompile_headers(system-tests PRIVATE <rig/test.hpp>)
# Optimising GoogleTest's macros takes far longer than running them.
target_compile_options(system-tests PRIVATE -O0)

# drawing_test.cpp writes its own images, and runs the examples.
find_package(GIF REQUIRED)
pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET libpng libjpeg)
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET libdrm)
target_sources(system-tests PRIVATE ../host/oledctl/image_files.cpp)
target_link_libraries(system-tests PRIVATE GIF::GIF PkgConfig::CODECS)

set(examples ${PROJECT_SOURCE_DIR}/examples)
add_executable(kms ${examples}/kms.cpp)
target_link_libraries(kms PRIVATE PkgConfig::DRM)
install(TARGETS kms DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
install(PROGRAMS ${examples}/fbdev.py ${examples}/oled-status
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
