# SPDX-License-Identifier: MIT
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET GLOBAL libdrm)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

add_library(libpmoled SHARED bitmap.cpp panel.cpp screen.cpp)
set_target_properties(libpmoled PROPERTIES
  OUTPUT_NAME pmoled EXPORT_NAME pmoled VERSION ${PROJECT_VERSION} SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})
target_include_directories(libpmoled PRIVATE ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
         $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/tools/common/include>)
target_compile_features(libpmoled INTERFACE cxx_std_20)
target_compile_options(libpmoled PRIVATE -fno-semantic-interposition)
target_link_libraries(libpmoled PRIVATE pmoled_common PkgConfig::DRM)
target_link_options(libpmoled PRIVATE LINKER:--version-script=${exports},--gc-sections)

include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/pmoled)
# A program that was written for one release builds with every later one.
write_basic_package_version_file(pmoled-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS libpmoled EXPORT pmoled INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY pmoled ../common/include/pmoled TYPE INCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi/pmoled_drm.h TYPE INCLUDE)
install(EXPORT pmoled NAMESPACE pmoled:: FILE pmoled-config.cmake DESTINATION ${package_directory})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pmoled-config-version.cmake DESTINATION ${package_directory})
install_template(pmoled.pc.in ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
