# SPDX-License-Identifier: GPL-2.0-only
# Where lend/, saved/ and status/ put their services. systemd looks under these two prefixes only.
set(unit_directory /etc/systemd/system)
if(CMAKE_INSTALL_PREFIX MATCHES "^/usr(/local)?$")
  set(unit_directory lib/systemd/system)
endif()

# Each folder but commands/ is a library, pmoled_FOLDER.
file(GLOB library_files CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(file ${library_files})
  get_filename_component(folder ${file} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  add_subdirectory(${name})
  list(APPEND libraries pmoled_${name})
endforeach()

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
add_executable(oledctl main.cpp ${commands})
target_compile_definitions(oledctl PRIVATE PMOLED_VERSION="${PROJECT_VERSION}")
target_link_libraries(oledctl PRIVATE ${libraries})

# These handle no pixels in bulk, so a third less time to compile is worth more than their speed.
foreach(target oledctl pmoled_cli pmoled_console pmoled_doctor pmoled_lend pmoled_probe
               pmoled_saved pmoled_setup)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

# The library is found beside the program, under any prefix and before it is installed.
set_target_properties(oledctl PROPERTIES INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
install(TARGETS oledctl)
install(FILES oledctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES oledctl.bash RENAME oledctl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/drivers/pmoled/uapi/pmoled_drm.h TYPE INCLUDE)
