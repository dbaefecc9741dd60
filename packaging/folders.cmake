# SPDX-License-Identifier: GPL-2.0-only
# Where things are installed. As in GNUInstallDirs, a relative folder is under the prefix.
include(GNUInstallDirs)

set(PMOLED_UDEV_DIR lib/udev/rules.d CACHE STRING "Where the udev rule goes")
set(PMOLED_SYSTEMD_DIR lib/systemd/system CACHE STRING "Where the systemd units go")
set(PMOLED_PYTHON_DIR "" CACHE STRING "Where the Python package goes, if not where python3 looks")

# oledctl looks for the overlays and the library of "oledctl run" at ../lib/pmoled from its own folder.
cmake_path(SET PMOLED_PRIVATE_DIR NORMALIZE ${CMAKE_INSTALL_BINDIR}/../lib/pmoled)

# install_template(FILE.in FOLDER): installs FILE, with the variables that are set below filled in.
# That is done while installing, as "cmake --install" may be given another prefix.
function(install_template template folder)
  cmake_path(ABSOLUTE_PATH template)
  cmake_path(GET template STEM LAST_ONLY name)
  set(file "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  cmake_path(APPEND bindir "\${FULL_PREFIX}" ${CMAKE_INSTALL_BINDIR})
  cmake_path(APPEND libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
  cmake_path(APPEND includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
  install(CODE "
    set(PROJECT_VERSION ${PROJECT_VERSION})
    get_filename_component(FULL_PREFIX \"\${CMAKE_INSTALL_PREFIX}/.\" ABSOLUTE)
    string(REGEX REPLACE /$ \"\" FULL_PREFIX \"\${FULL_PREFIX}\")
    set(CMAKE_INSTALL_FULL_BINDIR \"${bindir}\")
    set(PKG_CONFIG_LIBDIR [[${libdir}]])
    set(PKG_CONFIG_INCLUDEDIR [[${includedir}]])
    configure_file([[${template}]] [[${file}]] @ONLY)")
  install(FILES ${file} DESTINATION ${folder})
endfunction()

# install_units(): installs the systemd units of the current folder.
function(install_units)
  if(PMOLED_SYSTEMD)
    file(GLOB templates CONFIGURE_DEPENDS *.service.in)
    foreach(template ${templates})
      install_template(${template} ${PMOLED_SYSTEMD_DIR})
    endforeach()
  endif()
endfunction()
