# SPDX-License-Identifier: GPL-2.0-only
# Each folder is a library, which names the others that it uses. They use each other in no circle.
set(folders cli console drive lend run saved selftest system)
file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)

# optional_part(SWITCH COMMANDS FOLDERS): the switch brings these folders, or takes these commands away.
macro(optional_part switch its_commands its_folders)
  list(APPEND switches ${switch}=$<BOOL:${${switch}}>)
  if(${switch})
    list(APPEND folders ${its_folders})
  else()
    list(FILTER commands EXCLUDE REGEX "/(${its_commands})[.]cpp$")
  endif()
endmacro()
optional_part(PMOLED_DOCTOR doctor "doctor;setup")
optional_part(PMOLED_DRAW play|show|snapshot|testcard|text drawing)
optional_part(PMOLED_LEND keep|lend "")
optional_part(PMOLED_PROBE probe "probe;setup")
optional_part(PMOLED_RUN run "")
optional_part(PMOLED_SETUP setup "listing;setup")
optional_part(PMOLED_STATUS status status)
optional_part(PMOLED_TUNE tune tune)

add_executable(oledctl main.cpp ${commands})
target_compile_definitions(oledctl PRIVATE PMOLED_VERSION="${PROJECT_VERSION}" ${switches})
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  add_subdirectory(${folder})
  target_link_libraries(oledctl PRIVATE pmoled_${folder})
endforeach()

# The libraries are found from the program's own folder, so the prefix may be any, and may move.
set(run_path ${CMAKE_INSTALL_FULL_LIBDIR})
if(NOT IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR} AND NOT IS_ABSOLUTE ${CMAKE_INSTALL_BINDIR})
  file(RELATIVE_PATH run_path /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
  string(PREPEND run_path $ORIGIN/)
endif()
set_property(TARGET oledctl APPEND PROPERTY INSTALL_RPATH ${run_path})
install(TARGETS oledctl)
install(FILES oledctl.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES oledctl.bash RENAME oledctl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
