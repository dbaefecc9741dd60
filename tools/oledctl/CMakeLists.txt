# SPDX-License-Identifier: GPL-2.0-only
set(libraries pmoled_admin)
foreach(folder cli drawing run status system)
  add_subdirectory(${folder})
  list(APPEND libraries pmoled_${folder})
endforeach()

# The folders that look after the machine are one library, as small batches compile slowly.
pkg_check_modules(ADMIN REQUIRED IMPORTED_TARGET libutf8proc zlib)
pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod>=1.6)
find_library(I2C_LIBRARY i2c REQUIRED)
string(REGEX MATCH "^[0-9]+" gpiod_major ${GPIOD_VERSION})
file(GLOB sources CONFIGURE_DEPENDS
     console/*.cpp doctor/*.cpp lend/*.cpp probe/*.cpp saved/*.cpp setup/*.cpp)
add_library(pmoled_admin STATIC ${sources})
set_target_properties(pmoled_admin PROPERTIES UNITY_BUILD_BATCH_SIZE 17)
target_compile_definitions(pmoled_admin PRIVATE PMOLED_GPIOD_MAJOR=${gpiod_major})
target_link_libraries(pmoled_admin PUBLIC pmoled_core pmoled_run
                                   PRIVATE PkgConfig::ADMIN PkgConfig::GPIOD ${I2C_LIBRARY})

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_executable(oledctl main.cpp ${commands})
target_compile_definitions(oledctl PRIVATE PMOLED_VERSION="${PROJECT_VERSION}")
target_link_libraries(oledctl PRIVATE ${libraries})
share_headers(oledctl ${libraries})

# These handle no pixels in bulk, so a third less time to compile is worth more than their speed.
foreach(target oledctl pmoled_admin pmoled_cli)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

# The library is found beside the program, under any prefix and before it is installed.
set_target_properties(oledctl PROPERTIES INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
install(TARGETS oledctl)
install(FILES oledctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES oledctl.bash RENAME oledctl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi/pmoled_drm.h TYPE INCLUDE)

# systemd looks under these two prefixes only.
set(unit_directory /etc/systemd/system)
if(CMAKE_INSTALL_PREFIX MATCHES "^/usr(/local)?$")
  set(unit_directory lib/systemd/system)
endif()
file(GLOB units CONFIGURE_DEPENDS */*.service.in)
foreach(template ${units})
  get_filename_component(unit ${template} NAME_WLE)
  configure_file(${template} ${unit} @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${unit} DESTINATION ${unit_directory})
endforeach()
